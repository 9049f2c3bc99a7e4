#pragma once

#include "core/tuning/coincidence.h"
#include "core/tuning/curve_equations.h"

namespace railsback {

/// With no weight at all, nothing would hold the curve.
inline constexpr double leastOctaveWeight = 0.05;

/// How much each interval's purity counts.
struct IntervalWeights {
    double octaves = 1;
    double twelfths = 1;
    double doubleOctaves = 1;
    double fifths = 0.2;
    /// Every interval is aimed this much wider than pure for each octave that it spans.
    Cents widening;
    /// The low bass keeps near 6:3 octaves, where its higher partials would stretch it further.
    bool sixThreeBass = false;

    friend bool operator==(const IntervalWeights&, const IntervalWeights&) = default;
};

/// The offsets beyond which real pianos are not tuned.
[[nodiscard]] Cents lowestOffset(Key key);
[[nodiscard]] Cents highestOffset(Key key);

/// The smooth, bounded curve whose intervals are the purest. The entropy method starts from it.
[[nodiscard]] Curve fitIntervals(const Scale& scale, const IntervalWeights& weights, const FixedKeys& fixed);

} // namespace railsback
