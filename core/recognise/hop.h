#pragma once

#include "core/music/units.h"

namespace railsback {

/// How often the live display takes a step.
inline constexpr Seconds liveHop{0.01};

} // namespace railsback
