#include "core/dsp/gap_finder.h"

#include <algorithm>
#include <utility>

namespace railsback {

namespace {
/// Time for several deliveries, so that one of them is on time even on a busy machine.
constexpr Seconds timeToCatchUp{0.4};
/// PulseAudio delivers about this often. A longer wait is a stall, in which nothing could catch up.
constexpr Seconds longestDeliveryWait{0.1};
/// Windows hands over sound in packets of 10 ms, so even the most punctual block can be that late.
constexpr Seconds shortestGap{0.015};
/// A server loses whole packets. Empirical: on an overloaded machine PulseAudio's stay up to a third of their
/// length late for a second on end. input_test has the timing of each server.
constexpr double shortestGapInPackets = 0.5;
/// Five times what the clock of a poor device is slow by.
constexpr double fastestClockDrift = 0.005;
} // namespace

bool GapFinder::hear(Seconds clock, Seconds length) noexcept {
    const std::optional<Seconds> before = std::exchange(m_lastArrival, clock);
    if (!before) {
        m_packet = longestDeliveryWait;
        return false;
    }
    const Seconds wait = std::min(clock - *before, longestDeliveryWait);
    // Each wait is weighted by its length, so those between the blocks of one packet do not count.
    m_packet += (wait - m_packet) * (wait / timeToCatchUp);
    m_lag = std::max(Seconds{}, m_lag + (clock - *before) - length - wait * fastestClockDrift);
    const bool isLate = m_lag > std::max({shortestGap, length, m_packet * shortestGapInPackets});
    m_lateFor = isLate ? m_lateFor + wait : Seconds{};
    if (m_lateFor < timeToCatchUp) {
        return false;
    }
    m_lag = m_lateFor = {};
    return true;
}

} // namespace railsback
