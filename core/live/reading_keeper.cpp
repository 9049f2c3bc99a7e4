#include "core/live/reading_keeper.h"

#include <utility>

namespace railsback {

std::optional<KeptReading> ReadingKeeper::add(const LiveReading& reading) {
    const bool newBlow = std::exchange(m_blow, reading.blow) != reading.blow;
    if (newBlow && m_latest) {
        m_earlier = std::exchange(m_latest, std::nullopt);
    }
    if (reading.interval || reading.maybeTwoKeys) {
        m_latest.reset();
    }
    const std::optional<KeptReading>& kept = m_latest ? m_latest : m_earlier;
    const std::optional<KeptReading> result =
        kept && (!reading.hasFigure() || reading.key != kept->key) ? finish() : std::nullopt;
    const std::optional<Key> key = reading.hasFigure() ? std::optional(reading.key) : std::nullopt;
    m_trusted = reading.steady || (key && m_key == key && (m_trusted || newBlow));
    m_key = key;
    if (reading.state == LiveReading::State::Live && m_trusted && !reading.maybeTwoKeys) {
        m_latest = {reading.key, reading.firstPartial};
    }
    return result;
}

std::optional<KeptReading> ReadingKeeper::finish() {
    const std::optional<KeptReading> result = m_latest ? m_latest : m_earlier;
    m_latest.reset();
    m_earlier.reset();
    return result;
}

} // namespace railsback
