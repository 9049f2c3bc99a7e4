#pragma once

#include "core/scale/instrument_kind.h"

namespace railsback {

/// The B of an instrument that has none. It is not zero, because B is fitted and plotted by its logarithm. It
/// moves no partial by a tenth of a cent.
inline constexpr Inharmonicity noInharmonicity{1e-7};

/// When partials count as whole multiples of the first. `harmonicity_test` varies these.
struct HarmonicityLimits {
    /// As a share of a modern piano's B. A harpsichord's thin wire has three times this, or more.
    double mostStiffness = 0.02;
    /// Two partials tell only if a typical piano's would lie this many standard deviations from harmonic.
    double leastDeviations = 5;
    /// Above this key a string's own partials are so faint that distortion, which is harmonic, can pass for
    /// them.
    Key highestKey = keys::C6;
};

/// Whether the measured partials are whole multiples of the first, as those of an electric piano's reeds or
/// tines are. False unless at least two keys show it, and most of those that can tell. A clipped note cannot.
[[nodiscard]] bool isHarmonic(const Measurements& measurements, const HarmonicityLimits& limits = {});

} // namespace railsback
