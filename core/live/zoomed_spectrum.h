#pragma once

#include "core/dsp/sound.h"

#include <array>

namespace railsback {

/// The spectrum around a treble key's target, on an axis that is fine in the middle and coarse at the ends.
struct ZoomedSpectrum {
    static constexpr int points = 301;
    static constexpr Cents reach{150};

    /// Relative to the highest level, from `reach` flat to `reach` sharp.
    std::array<Decibels, points> levels;

    /// From -1 at the flat end of the axis to 1 at the sharp end.
    [[nodiscard]] static double positionOf(Cents offset);
    [[nodiscard]] static Cents offsetAt(double position);
};

/// `note` begins at the blow, or later.
[[nodiscard]] ZoomedSpectrum zoomAround(Hertz target, SoundView note);

} // namespace railsback
