#include "core/visit/tuning_log.h"

#include "core/measure/measure.h"

namespace railsback {

namespace {
/// Longer than the longest recording.
constexpr Seconds blowMemory{10};
/// A recording further than this from the display's figure is of another key.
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

std::optional<Recording> TuningLog::add(Recording recording) {
    const Hertz pitch = recording.note.measurement.firstPartial;
    const auto first = std::ranges::lower_bound(m_blows, recording.start, std::less{}, &ReadBlow::time);
    const auto end = std::ranges::upper_bound(
        m_blows, recording.start + std::min(recording.note.duration, measuringTime(pitch)), std::less{},
        &ReadBlow::time);
    if (first == end || std::any_of(first, end, [](const ReadBlow& blow) { return blow.twoKeys; }) ||
        abs(interval(first->firstPartial, pitch)) > sameKeyWithin || !recording.note.isUsable()) {
        return std::nullopt;
    }
    recording.key = first->key;
    recording.namedBySound = abs(first->offset) < halfASemitone;
    // The display hears softer blows than the analyser does.
    if (end - first > 1 && recording.note.flaw == Flaw::None) {
        recording.note.flaw = Flaw::SeveralBlows;
    }
    if (recording.note.flaw == Flaw::None) {
        m_waitingRecordings.push_back({recording, first->firstOnItsKey});
        close(std::nullopt);
    }
    return recording;
}

void TuningLog::finish() {
    close(m_keeper.finish());
    if (!m_blows.empty()) {
        m_closedBlow = m_blows.back().number;
    }
}

void TuningLog::discard() {
    m_dueReadings.clear();
    m_dueRecordings.clear();
}

void TuningLog::close(const std::optional<KeptReading>& kept) {
    if (kept) {
        m_dueReadings.push_back(*kept);
    }
    const auto due = std::ranges::stable_partition(m_waitingRecordings, [this](const TuningRecording& each) {
        return each.recording.key == m_keeper.pendingKey();
    });
    m_dueRecordings.insert(m_dueRecordings.end(), due.begin(), due.end());
    m_waitingRecordings.erase(due.begin(), due.end());
}

std::optional<Key> TuningLog::dueKey(const Visit& visit) {
    std::erase_if(m_dueRecordings,
                  [&](const TuningRecording& each) { return !isWorthKeeping(visit, each.recording); });
    return !m_dueReadings.empty()     ? std::optional(m_dueReadings.front().key)
           : !m_dueRecordings.empty() ? std::optional(m_dueRecordings.front().recording.key)
                                      : std::nullopt;
}

void TuningLog::writeTo(Visit& visit, const Chart& chart) {
    for (const KeptReading& kept : std::exchange(m_dueReadings, {})) {
        keepReading(visit, kept, chart);
    }
    for (const TuningRecording& each : std::exchange(m_dueRecordings, {})) {
        if (chart.rows.compass().contains(each.recording.key) && isWorthKeeping(visit, each.recording)) {
            keepRecording(visit, each);
        }
    }
}

} // namespace railsback
