#pragma once

#include "core/theory/units.h"

namespace railsback {

/// The A-weighting of IEC 61672, to be added to a level.
inline Decibels aWeighting(Hertz frequency) {
    const double s = frequency.value * frequency.value;
    const double poles =
        (s + 20.6 * 20.6) * (s + 12200.0 * 12200.0) * std::sqrt((s + 107.7 * 107.7) * (s + 737.9 * 737.9));
    return {2 + 20 * std::log10(12200.0 * 12200.0 * s * s / poles)};
}

/// The loudness in sones of an A-weighted level above the threshold of hearing: Hinrichsen (2012), eq. 10.
inline double loudnessOf(Decibels level) {
    return level.value > 40 ? std::exp2((level.value - 40) / 10)
                            : std::pow(std::fmax(0.0, level.value) / 40, 2.86);
}

/// The standard deviation of a spectral line that is as wide as the just noticeable difference of pitch:
/// Hinrichsen (2012), eq. 11.
inline Cents blurOfHearing(Hertz frequency) {
    const Hertz noticeable = frequency <= Hertz{500} ? Hertz{3} : frequency * 0.006;
    return interval(frequency, frequency + noticeable / 2);
}

} // namespace railsback
