#pragma once

#include "core/live/partial_bank.h"

namespace railsback {

/// How far each step of a partial can be trusted, as one over its variance in cents. A beat or an echo moves a
/// partial's level as much as its phase, and the lever moves only the phase, so a calm level means a true
/// pitch. `spread` is how much the note as a whole wavers, and `loudest` the highest power of any of its
/// partials.
[[nodiscard]] std::vector<float> weightsOf(const PartialTrack& track, Cents spread, double loudest);

/// The RMS bandwidth of a partial over the steps that have weight, by the wobble of its level. Empty if none
/// has.
[[nodiscard]] std::optional<Cents> spreadOf(const PartialTrack& track, std::span<const float> weights);

/// The same by the median distance from the median. A damper or a blow in a part of the time leaves that alone.
[[nodiscard]] std::optional<Cents> lastingSpreadOf(const PartialTrack& track, std::span<const float> weights);

} // namespace railsback
