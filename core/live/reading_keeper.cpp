#include "core/live/reading_keeper.h"

#include <algorithm>
#include <utility>

namespace railsback {

namespace {
/// A blow is named within this time, with a little to spare.
constexpr Seconds longestNamingDelay{0.8};
/// An untouched note's figure moves by less than this in that time.
constexpr Cents leastDisturbance{2};
} // namespace

std::optional<KeptReading> ReadingKeeper::add(const LiveReading& reading) {
    const bool newBlow = std::exchange(m_blow, reading.blow) != reading.blow;
    if (newBlow && m_latest) {
        m_earlier = std::exchange(m_latest, std::nullopt);
        // A blow that begins softly is noticed late, and may have disturbed the old note's figure by then. If
        // so, go back to the figure from before that blow.
        const auto before = std::ranges::find_if(m_recent.rbegin(), m_recent.rend(), [&](const auto& shown) {
            return shown.first <= reading.blowTime;
        });
        if (before != m_recent.rend() &&
            abs(interval(before->second, m_earlier->firstPartial)) > leastDisturbance) {
            m_earlier->firstPartial = before->second;
        }
    }
    while (!m_recent.empty() && (newBlow || reading.time - m_recent.front().first > longestNamingDelay)) {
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
        // Until the figure can be trusted, each new figure replaces the one that counts as first shown.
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
