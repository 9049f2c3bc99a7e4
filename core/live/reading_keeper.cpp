#include "core/live/reading_keeper.h"

#include <utility>

namespace railsback {

namespace {
/// A blow is named within this time, with a little to spare.
constexpr Seconds latestNotice{0.8};
} // namespace

std::optional<KeptReading> ReadingKeeper::add(const LiveReading& reading) {
    const bool newBlow = std::exchange(m_blow, reading.blow) != reading.blow;
    if (newBlow && m_latest) {
        m_earlier = std::exchange(m_latest, std::nullopt);
        // A sound that begins softly is noticed late, and has moved the old note's figure by then.
        for (const auto& [time, pitch] : m_recent) {
            m_earlier->firstPartial = time <= reading.blowTime ? pitch : m_earlier->firstPartial;
        }
    }
    while (!m_recent.empty() && (newBlow || reading.time - m_recent.front().first > latestNotice)) {
        m_recent.pop_front();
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
            m_recent.emplace_back(reading.time, reading.firstPartial);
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
