#pragma once

#include "core/music/units.h"

namespace railsback {

/// The A-weighting of IEC 61672, to be added to a level.
inline Decibels aWeighting(Hertz frequency) {
    const double s = frequency.value * frequency.value;
    const double poles =
        (s + 20.6 * 20.6) * (s + 12200.0 * 12200.0) * std::sqrt((s + 107.7 * 107.7) * (s + 737.9 * 737.9));
    return {2 + 20 * std::log10(12200.0 * 12200.0 * s * s / poles)};
}

} // namespace railsback
