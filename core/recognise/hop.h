#pragma once

#include "core/theory/units.h"

namespace railsback {

/// The hop: the time from one step of the live display's analysis to the next.
inline constexpr Seconds liveHop{0.01};

} // namespace railsback
