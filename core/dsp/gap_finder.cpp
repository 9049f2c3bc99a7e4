#include "core/dsp/gap_finder.h"

#include <algorithm>
#include <utility>

namespace railsback {

namespace {
/// Of sound: longer than a device can hold back, so that some block of each stretch is on time.
constexpr Seconds gapStretch{0.25};
/// Windows hands over sound in packets of 10 ms, so even the best block of a stretch can be that late.
constexpr Seconds shortestGap{0.015};
} // namespace

bool GapFinder::hear(Seconds clock, Seconds length) noexcept {
    m_heard += length;
    const Seconds lag = clock - m_heard;
    m_leastLag = std::min(lag, m_leastLag.value_or(lag));
    if (m_heard < m_stretchEnd + gapStretch) {
        return false;
    }
    m_stretchEnd = m_heard;
    const Seconds least = *std::exchange(m_leastLag, std::nullopt);
    // Only neighbouring stretches are compared, so it does no harm that the two clocks drift apart.
    return least - std::exchange(m_formerLag, least).value_or(least) > shortestGap;
}

} // namespace railsback
