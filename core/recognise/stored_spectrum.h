#pragma once

#include "core/measure/measurement.h"

#include <span>

namespace railsback {

/// Measures a note from a spectrum that another program kept: power densities one cent apart, from `lowest`
/// up. `pitch` is roughly its first partial.
[[nodiscard]] std::optional<Measurement> measureStoredSpectrum(std::span<const double> densities, Hertz lowest,
                                                               Hertz pitch);

} // namespace railsback
