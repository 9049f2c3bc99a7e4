#include "core/visit/key_results.h"

namespace railsback {

std::optional<Key> KeyResults::firstKey() const {
    return !readings.empty() ? std::optional(readings.front().key)
           : !blows.empty()  ? std::optional(blows.front().recording.key)
                             : std::nullopt;
}

void ResultCollector::add(const Listener::Heard& heard) {
    std::ranges::copy_if(heard.blows, std::back_inserter(m_results.blows),
                         [](const HeardBlow& blow) { return blow.recording.note.flaw == Flaw::None; });
    for (const LiveReading& reading : heard.readings) {
        m_lastBlow = reading.blow;
        std::erase_if(m_results.blows,
                      [&](const HeardBlow& blow) { return reading.disowns(blow.recording.key, blow.time); });
        if (reading.blow != m_closedBlow) {
            close(m_keeper.add(reading));
        }
    }
}

void ResultCollector::finish() {
    close(m_keeper.finish());
    m_closedBlow = m_lastBlow;
}

void ResultCollector::close(const std::optional<KeptReading>& kept) {
    if (kept) {
        m_results.readings.push_back(*kept);
    }
}

KeyResults ResultCollector::take() {
    KeyResults due = std::exchange(m_results, {});
    const auto waiting = std::ranges::stable_partition(
        due.blows, [this](const HeardBlow& blow) { return blow.recording.key != m_keeper.pendingKey(); });
    m_results.blows.assign(waiting.begin(), waiting.end());
    due.blows.erase(waiting.begin(), waiting.end());
    return due;
}

} // namespace railsback
