#pragma once

#include "core/live/partial_bank.h"

namespace railsback {

/// The weight of each step of a partial: one over the variance of its pitch, in cents squared. A beat or an
/// echo moves a partial's level as much as its phase, and the lever moves only the phase, so a step with a
/// steady level has a reliable pitch. `spread` is how much the note as a whole wavers, and `loudest` the
/// highest power of any of its partials.
[[nodiscard]] std::vector<float> weightsOf(const PartialTrack& track, Cents spread, double loudest);

/// A series of powers, hop by hop, without the shallow wobble that a ceiling fan gives it. A fan moves level
/// and pitch together, so weights that followed it would shift the mean. The deeper dips of a beat stay.
[[nodiscard]] std::vector<float> withoutFanWobble(std::vector<float> powers);

/// The RMS bandwidth of a partial, estimated from the fluctuation of its level over the steps that have weight.
/// Empty if none has.
[[nodiscard]] std::optional<Cents> spreadOf(const PartialTrack& track, std::span<const float> weights);

/// The same bandwidth, from the median absolute deviation. A damper or a blow during part of the time does not
/// change it.
[[nodiscard]] std::optional<Cents> robustSpreadOf(const PartialTrack& track, std::span<const float> weights);

} // namespace railsback
