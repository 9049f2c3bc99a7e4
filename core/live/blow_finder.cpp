#include "core/live/blow_finder.h"

#include "core/recognise/steady_lines.h"

namespace railsback {

namespace {

/// No piano action repeats a note faster. The first of two nearer onsets was a damper, or a finger on the key.
constexpr Seconds fastestRepetition{0.12};

/// The room is heard for this long before an onset, if no note has been struck for `ringingTime`.
constexpr Seconds roomTime{0.6};
constexpr Seconds ringingTime{3};
/// The room counts as busy for this long after another pitched sound: longer than a note that covers it.
constexpr Seconds busyTime{8};

} // namespace

bool BlowFinder::isNaming() const {
    return std::ranges::any_of(m_open, [&](const BlowNamer& each) {
        return each.isUndecided() && m_earlier.isAsLoudAsABlow(each.blow(), m_signs);
    });
}

bool BlowFinder::isNamingACertainBlow() const {
    return m_detector.isRising() || std::ranges::any_of(m_open, [&](const BlowNamer& each) {
               return each.isUndecided() && m_earlier.isAsLoudAsABlow(each.blow(), m_signs) &&
                      each.blow().certain;
           });
}

void BlowFinder::noteString(const StiffString& string, bool leverMoved) {
    if (!m_earlier.ringing.empty()) {
        m_earlier.ringing.front() = string;
    }
    if (leverMoved) {
        m_named->noteLeverMoved();
    }
}

void BlowFinder::interrupt() {
    m_named.reset();
    m_open.clear();
    m_earlier.ringing.clear();
}

void BlowFinder::take(std::size_t index, const Recognition& heard, std::vector<NamedBlow>& named) {
    const BlowNamer& namer = index < m_open.size() ? m_open[index] : *m_named;
    named.push_back({heard, namer.blow().onset, namer.keyAtWork()});
    if (heard.strings.empty()) {
        return;
    }
    const bool isTone = heard.refusal == Refusal::SteadyTone;
    m_earlier.ringing = isTone ? std::vector<StiffString>() : heard.strings;
    m_earlier.haveEnded = false;
    m_earlier.level = namer.level();
    m_earlier.steadyTone = isTone ? std::optional(heard.strings.front()) : std::nullopt;
    if (index < m_open.size()) {
        m_named = namer;
        m_open.erase(m_open.begin(), m_open.begin() + static_cast<std::ptrdiff_t>(index) + 1);
        m_earlier.touch = m_named->touch();
    }
}

std::vector<NamedBlow> BlowFinder::step(const SampleHistory& history, BlowDetector::Background background,
                                        const NamingAids& aids) {
    m_signs = aids.signs;
    std::vector<NamedBlow> named;
    if (const std::optional<DetectedBlow> blow = m_detector.step(history, background)) {
        for (std::size_t i = m_open.size(); i-- > 0 && m_earlier.isAsLoudAsABlow(*blow, m_signs);) {
            if (const std::optional<Recognition> heard = m_open[i].cutShort()) {
                take(i, *heard, named);
                break;
            }
        }
        std::erase_if(m_open, [&](const BlowNamer& each) {
            return history.timeOf(blow->onset - each.blow().onset) < fastestRepetition;
        });
        const bool wasQuiet = background == BlowDetector::Background::Quiet &&
                              history.timeOf(blow->onset) > m_lastBlow + ringingTime;
        if (wasQuiet || m_earlier.steadyTone) {
            m_earlier.roomLines = steadyLinesOfRoom(history.before(blow->onset, roomTime));
        }
        m_open.emplace_back(*blow);
    }
    if (m_named && !isNaming() && !m_detector.isRising()) {
        if (const std::optional<Recognition> heard = m_named->step(history, m_earlier, aids)) {
            take(m_open.size(), *heard, named);
        }
    }
    for (std::size_t i = 0; i < m_open.size(); ++i) {
        if (const std::optional<Recognition> heard = m_open[i].step(history, m_earlier, aids)) {
            take(i, *heard, named);
            break;
        }
    }
    // A loud sound may yet turn out to be two keys.
    const auto isAnotherSound = [&](const BlowNamer& each) {
        return each.hearsAnotherSound() &&
               !(each.isUndecided() && m_earlier.isAsLoudAsABlow(each.blow(), m_signs));
    };
    m_busyFor = std::ranges::any_of(m_open, isAnotherSound) ? busyTime : m_busyFor - liveHop;
    m_lastBlow = m_named ? history.timeOf(m_named->blow().onset) : m_lastBlow;
    m_earlier.room = m_busyFor > Seconds{} ? Room::Busy : Room::Quiet;
    std::erase_if(m_open, [&](const BlowNamer& each) { return !each.mayStillName(m_signs); });
    return named;
}

} // namespace railsback
