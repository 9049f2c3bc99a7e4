#pragma once

#include "core/dsp/sound.h"
#include "core/tuning/curve.h"

#include <cstdint>
#include <optional>

/// The procedure in the appendix of Hinrichsen (2012), step by step.
namespace railsback::paper {

/// A-weighted levels in one-cent bins from 10 Hz to 10 kHz, in decibels above the threshold of hearing.
using Levels = std::vector<float>;
inline constexpr int binCount = 12001;

/// Steps 1 to 5 for one key: `note`, whose first partial is at `recorded`, moved to `wanted`.
[[nodiscard]] Levels levelsOf(SoundView note, Hertz recorded, Hertz wanted);

[[nodiscard]] Levels shifted(const Levels& levels, int cents);

/// One-cent steps from equal temperament at zero temperature, until none lowers the entropy. A key with no
/// levels borrows those of the nearest that has some; at least one must. Empty if cancelled.
[[nodiscard]] std::optional<Curve> minimiseEntropy(PerKey<Levels> levels, std::uint64_t seed,
                                                   const StepObserver& observer = {});

} // namespace railsback::paper
