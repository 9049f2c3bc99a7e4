#include "core/live/resting_pitch.h"

#include "core/base/statistics.h"
#include "core/live/aims.h"

namespace railsback {

namespace {

/// Nearly everybody holds a key this long to read it.
constexpr Seconds keptAge{1};
/// A treble note's figure strays by several cents as its unison beats, so the median is kept of what it showed
/// from this age on.
constexpr Seconds trebleSettledAge{0.25};
/// A sudden move has shown in full within this time.
constexpr Seconds settlingTime{0.4};
/// A sudden move is a pull from this share of leastPullOf(), which also allows for a slow drift.
constexpr double suddenShareOfAPull = 0.4;

} // namespace

void RestingPitch::add(Seconds age, Cents figure, const BlowPitch& pitch) {
    m_moved = pitch.mean.moving ? age : m_moved;
    if (age <= keptAge || m_settled.empty()) {
        if (age >= trebleSettledAge) {
            m_settled.push_back(figure);
        }
        const bool staysNear =
            m_key >= keys::C6 && !m_settled.empty() && abs(figure - median(m_settled)) < leastPullOf(m_key);
        m_pitch = staysNear ? median(m_settled) : figure;
        return;
    }
    const bool isSudden = m_moved && age < *m_moved + settlingTime;
    m_isPulled |= abs(figure - m_pitch) > leastPullOf(m_key) * (isSudden ? suddenShareOfAPull : 1);
    m_pitch = m_isPulled ? figure : m_pitch;
}

} // namespace railsback
