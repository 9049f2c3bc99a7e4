#include "core/live/reading_keeper.h"

#include <utility>

namespace railsback {

std::optional<KeptReading> ReadingKeeper::add(const LiveReading& reading) {
    const bool newBlow = std::exchange(m_blow, reading.blow) != reading.blow;
    if (newBlow && m_latest) {
        m_earlier = std::exchange(m_latest, std::nullopt);
    }
    if (reading.interval || reading.isDoubted()) {
        m_latest.reset();
    }
    const std::optional<Key> key = reading.hasFigure() ? std::optional(reading.key) : std::nullopt;
    const std::optional<KeptReading> result = pendingKey() && pendingKey() != key ? finish() : std::nullopt;
    m_trusted = reading.steady || (key && m_key == key && (m_trusted || newBlow));
    if (std::exchange(m_key, key) != key) {
        m_firstShown.reset();
    }
    if (reading.state == LiveReading::State::Live && !reading.isDoubted()) {
        // Until the figure can be trusted, each is a better first one than the last.
        if (!m_firstShown || (!pendingKey() && (reading.steady || !m_trusted) && !newBlow)) {
            m_firstShown = reading.firstPartial;
        }
        if (m_trusted) {
            m_latest = {reading.key, reading.firstPartial, *m_firstShown};
        }
    }
    return result;
}

std::optional<Key> ReadingKeeper::pendingKey() const {
    const std::optional<KeptReading>& kept = m_latest ? m_latest : m_earlier;
    return kept ? std::optional(kept->key) : std::nullopt;
}

std::optional<KeptReading> ReadingKeeper::finish() {
    const std::optional<KeptReading> result = m_latest ? m_latest : m_earlier;
    m_latest.reset();
    m_earlier.reset();
    return result;
}

} // namespace railsback
