#include "core/live/reading_keeper.h"

#include <utility>

namespace railsback {

std::optional<KeptReading> ReadingKeeper::add(const LiveReading& reading) {
    if (std::exchange(m_blow, reading.blow) != reading.blow && m_latest) {
        m_earlier = std::exchange(m_latest, std::nullopt);
    }
    if (reading.interval || reading.maybeTwoKeys) {
        m_latest.reset();
    }
    const std::optional<KeptReading>& kept = m_latest ? m_latest : m_earlier;
    const std::optional<KeptReading> result =
        kept && (!reading.hasFigure() || reading.key != kept->key) ? finish() : std::nullopt;
    if (reading.state == LiveReading::State::Live && reading.steady) {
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
