#pragma once

#include "core/theory/temperament.h"
#include "core/tuning/curve_equations.h"

namespace railsback {

/// The temperament that shows in a chart's targets, once their stretch is taken out. One of the named ones if
/// it fits, and equal temperament if the targets are too few to tell.
[[nodiscard]] Temperament temperamentIn(const FixedKeys& targets);

} // namespace railsback
