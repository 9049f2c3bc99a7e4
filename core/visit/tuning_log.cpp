#include "core/visit/tuning_log.h"

#include "core/measure/measure.h"

namespace railsback {

namespace {
/// Longer than the longest take.
constexpr Seconds blowMemory{10};
/// A take further than this from the display's figure is of another key.
constexpr Cents sameKeyWithin{45};
/// Further than this from its aim, a key has its name from the tuner and not from its sound.
constexpr Cents halfASemitone{50};
} // namespace

void TuningLog::add(const LiveReading& reading) {
    if (reading.blow == m_closedBlow) {
        return;
    }
    noteBlow(reading);
    close(m_keeper.add(reading));
}

void TuningLog::noteBlow(const LiveReading& reading) {
    const bool twoKeys = reading.interval || reading.maybeTwoKeys;
    if (!m_blows.empty() && m_blows.back().number == reading.blow) {
        m_blows.back().twoKeys |= twoKeys;
    } else if (twoKeys || reading.state == LiveReading::State::Live) {
        m_blows.push_back({reading.blow, reading.time, reading.key, reading.firstPartial, reading.offset,
                           twoKeys, m_blows.empty() || m_blows.back().key != reading.key});
    }
    while (m_blows.size() > 1 && reading.time - m_blows.front().time > blowMemory) {
        m_blows.pop_front();
    }
}

std::optional<Take> TuningLog::add(Take take) {
    const Hertz pitch = take.note.measurement.firstPartial;
    const auto first = std::ranges::lower_bound(m_blows, take.start, std::less{}, &ReadBlow::time);
    const auto end = std::ranges::upper_bound(
        m_blows, take.start + std::min(take.note.duration, measuringTime(pitch)), std::less{}, &ReadBlow::time);
    if (first == end || std::any_of(first, end, [](const ReadBlow& blow) { return blow.twoKeys; }) ||
        abs(interval(first->firstPartial, pitch)) > sameKeyWithin || !take.note.isUsable()) {
        return std::nullopt;
    }
    take.key = first->key;
    take.namedBySound = abs(first->offset) < halfASemitone;
    // The display hears softer blows than the analyser does.
    if (end - first > 1 && take.note.flaw == Flaw::None) {
        take.note.flaw = Flaw::SeveralBlows;
    }
    if (take.note.flaw == Flaw::None) {
        m_waitingTakes.push_back({take, first->firstOnItsKey});
        close(std::nullopt);
    }
    return take;
}

void TuningLog::finish() {
    close(m_keeper.finish());
    if (!m_blows.empty()) {
        m_closedBlow = m_blows.back().number;
    }
}

void TuningLog::discard() {
    m_dueReadings.clear();
    m_dueTakes.clear();
}

void TuningLog::close(const std::optional<KeptReading>& kept) {
    if (kept) {
        m_dueReadings.push_back(*kept);
    }
    const auto due = std::ranges::stable_partition(
        m_waitingTakes, [this](const TuningTake& each) { return each.take.key == m_keeper.pendingKey(); });
    m_dueTakes.insert(m_dueTakes.end(), due.begin(), due.end());
    m_waitingTakes.erase(due.begin(), due.end());
}

std::optional<Key> TuningLog::dueKey(const Session& session) {
    std::erase_if(m_dueTakes, [&](const TuningTake& each) { return !isWorthKeeping(session, each.take); });
    return !m_dueReadings.empty() ? std::optional(m_dueReadings.front().key)
           : !m_dueTakes.empty()  ? std::optional(m_dueTakes.front().take.key)
                                  : std::nullopt;
}

void TuningLog::writeTo(Session& session, const Chart& chart) {
    for (const KeptReading& kept : std::exchange(m_dueReadings, {})) {
        keepReading(session, kept, chart);
    }
    for (const TuningTake& each : std::exchange(m_dueTakes, {})) {
        if (chart.rows.compass().contains(each.take.key) && isWorthKeeping(session, each.take)) {
            keepTake(session, each);
        }
    }
}

} // namespace railsback
