#include "core/live/reading_keeper.h"

#include "core/base/statistics.h"
#include "core/live/key_odds.h"

#include <algorithm>
#include <utility>

namespace railsback {

namespace {
/// A blow is named within this time, with a little to spare.
constexpr Seconds longestNamingDelay{0.8};
/// An untouched note's figure moves by less than this in that time.
constexpr Cents leastDisturbance{2};
/// Two strings that are far apart disturb each other's figure by less than this.
constexpr Cents disturbanceByOtherString{6};
} // namespace

void ReadingKeeper::beginBlow(Seconds time) {
    // A blow that begins softly is noticed late, and may have disturbed the old note's figure by then. If so,
    // go back to the figure from before that blow.
    const auto before = std::find_if(m_recent.rbegin(), m_recent.rend(),
                                     [&](const auto& shown) { return shown.first <= time; });
    if (!m_results.empty() && before != m_recent.rend() &&
        abs(interval(before->second, m_results.back().reading.firstPartial)) > leastDisturbance) {
        m_results.back().reading.firstPartial = before->second;
    }
    m_recent.clear();
}

std::optional<KeptReading> ReadingKeeper::add(const LiveReading& reading) {
    const bool newBlow = std::exchange(m_blow, reading.blow) != reading.blow;
    if (newBlow) {
        beginBlow(reading.blowTime);
    }
    const std::optional<Key> key = reading.hasFigure() ? std::optional(reading.key) : std::nullopt;
    const auto isDisowned = [&](const BlowResult& each) {
        return (each.blowTime == reading.blowTime && (newBlow || reading.interval || reading.isDoubted())) ||
               reading.disowns(each.reading.key, each.blowTime) ||
               // A string that was far off, and has moved on since, was not left there.
               (reading.rival && key == each.reading.key && each.isFarOff &&
                abs(interval(each.reading.firstPartial, reading.firstPartial)) > leastPullOf(*key));
    };
    if (std::erase_if(m_results, isDisowned) > 0) {
        m_recent.clear();
    }
    const std::optional<KeptReading> result = pendingKey() && pendingKey() != key ? finish() : std::nullopt;
    m_trusted = reading.steady || (key && m_key == key && (m_trusted || newBlow));
    if (std::exchange(m_key, key) != key) {
        m_firstShown.reset();
    }
    if (reading.state == LiveReading::State::Live && !reading.isDoubted()) {
        // Until the figure can be trusted, each new figure replaces the one that counts as first shown.
        if (!m_firstShown || (!pendingKey() && (reading.steady || !m_trusted) && !newBlow)) {
            m_firstShown = reading.firstPartial;
        }
        // Nobody leaves a string so far past its aim. If the display has missed a change of key, it is the next
        // one.
        if (reading.warning == LiveReading::Warning::Stop && reading.offset > farPastTheAim) {
            std::erase_if(m_results, [](const BlowResult& each) { return each.isFarOff; });
        } else if (m_trusted) {
            keep(reading);
        }
    }
    return result;
}

void ReadingKeeper::keep(const LiveReading& reading) {
    if (!m_results.empty() && m_results.back().blowTime == reading.blowTime) {
        m_results.pop_back();
    }
    if (reading.flatterString && !m_results.empty() &&
        abs(interval(m_results.back().reading.firstPartial, reading.firstPartial)) < disturbanceByOtherString) {
        return;
    }
    // The pull may have begun before the figure was steady, or while the display showed another key.
    if (reading.keySince && reading.keySince != m_keptSince &&
        abs(interval(reading.keysFirstPitch, *m_firstShown)) > leastPullOf(reading.key)) {
        m_firstShown = reading.keysFirstPitch;
    }
    m_results.push_back({reading.blowTime,
                         {reading.key, reading.restingPitch, *m_firstShown, reading.overpull},
                         abs(reading.offset) > tooFarFrom + abs(reading.overpull.value_or(Cents{}))});
    m_recent.emplace_back(reading.time, m_results.back().reading.firstPartial);
    while (reading.time - m_recent.front().first > longestNamingDelay) {
        m_recent.pop_front();
    }
    m_since = reading.keySince;
}

std::optional<Key> ReadingKeeper::pendingKey() const {
    return m_results.empty() ? std::nullopt : std::optional(m_results.back().reading.key);
}

std::optional<KeptReading> ReadingKeeper::finish() {
    if (m_results.empty()) {
        return std::nullopt;
    }
    m_keptSince = m_since;
    m_recent.clear();
    return std::exchange(m_results, {}).back().reading;
}

} // namespace railsback
