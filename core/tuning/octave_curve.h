#pragma once

#include "core/tuning/coincidence.h"
#include "core/tuning/curve_equations.h"

namespace railsback {

/// Hinrichsen's eq. 4: every interval of one type is pure, and a quadratic penalty on changes from one
/// semitone to the next settles the rest. The type may pass from `bass` to `treble` across the middle.
[[nodiscard]] Curve octaveCurve(const Scale& scale, IntervalType bass, IntervalType treble,
                                const FixedKeys& fixed = {{keys::A4, Cents{0}}});

/// The smooth line that intervals of one type follow on this piano, to compare a tuning with. A chain of pure
/// octaves hands every odd string and the bass break on from octave to octave; this line does not.
[[nodiscard]] Curve referenceCurve(const Scale& scale, IntervalType type);

} // namespace railsback
