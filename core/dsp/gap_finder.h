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
    Seconds m_heard;
    /// How far the sound lay behind the clock at best: in the stretch under way, and in the one before.
    std::optional<Seconds> m_leastLag;
    std::optional<Seconds> m_formerLag;
    Seconds m_stretchEnd;
};

} // namespace railsback
