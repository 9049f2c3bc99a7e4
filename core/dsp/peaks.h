#pragma once

#include "core/dsp/spectrum.h"

#include <optional>

namespace railsback {

struct Peak {
    Hertz frequency;
    /// Against a full-scale sine.
    Decibels level;
    /// Above the noise floor.
    Decibels clearance;
};

/// The peaks that clear the floor by `least`, ascending. Lines within `merge` of a stronger one count as that
/// one.
[[nodiscard]] std::vector<Peak> findPeaks(const Spectrum& spectrum, Decibels least, Cents merge);

/// The highest local maximum within `reach` of `centre`, if it clears the floor by `least`.
[[nodiscard]] std::optional<Peak> strongestPeakNear(const Spectrum& spectrum, Hertz centre, Hertz reach,
                                                    Decibels least);

/// The lines of a unison's strings, taken as one.
struct Cluster {
    Hertz centroid;
    Decibels level;
    /// The RMS distance of its power from the centroid, beyond what the window causes.
    Hertz spread;
};

[[nodiscard]] Cluster clusterAround(const Spectrum& spectrum, Hertz peak, Hertz reach);

} // namespace railsback
