#pragma once

#include "core/theory/units.h"

#include <optional>

namespace railsback {

/// Finds where a device has lost samples without saying so. Sound that is only delivered late catches up with
/// the clock again, and sound with a gap in it never does. It neither locks nor allocates.
class GapFinder {
public:
    /// For each block, with the time at which it arrived. True within half a second after a gap.
    [[nodiscard]] bool hear(Seconds clock, Seconds length) noexcept;

private:
    std::optional<Seconds> m_lastArrival;
    /// How much further the sound lies behind the clock than it did at its best of late.
    Seconds m_lag;
    /// How long no block has been on time.
    Seconds m_lateFor;
    /// The usual time between two deliveries. A sound server hands over several blocks at once.
    Seconds m_packet;
};

} // namespace railsback
