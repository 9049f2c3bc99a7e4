#pragma once

#include "core/tuning/coincidence.h"
#include "core/tuning/curve_equations.h"

namespace railsback {

/// Hinrichsen's eq. 4: every interval of one type is pure, and a quadratic penalty on changes from one
/// semitone to the next settles the rest. The type may pass from `bass` to `treble` across the middle.
[[nodiscard]] Curve octaveCurve(const Scale& scale, IntervalType bass, IntervalType treble,
                                const FixedKeys& fixed = {{keys::A4, Cents{0}}});

} // namespace railsback
