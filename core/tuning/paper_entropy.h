#pragma once

#include "core/dsp/sound.h"
#include "core/tuning/curve.h"
#include "core/tuning/entropy_variant.h"

#include <cstdint>
#include <optional>

/// The procedure in the appendix of Hinrichsen (2012), step by step.
namespace railsback::paper {

/// In one-cent bins from 10 Hz to 10 kHz.
using Intensities = std::vector<double>;
/// In the same bins: A-weighted decibels above the threshold of hearing, or sones.
using Levels = std::vector<float>;
inline constexpr int binCount = 12001;

/// Steps 1, 2, 3 and 5 for one key: `note`, whose first partial is at `recorded`, moved to `wanted`.
[[nodiscard]] Intensities intensitiesOf(SoundView note, Hertz recorded, Hertz wanted);
/// Step 4 for all keys. One with no intensities borrows those of the nearest that has some; at least one must.
[[nodiscard]] PerKey<Levels> levelsOf(const PerKey<Intensities>& intensities,
                                      const EntropyVariant& variant = {});

[[nodiscard]] SummedSpectrum summedSpectrum(const PerKey<Levels>& levels, const Curve& curve);

/// The paper keeps only the steps that lower the entropy. Annealing keeps some others too at first.
enum class Cooling { None, Annealing };

/// One-cent steps from equal temperament, until none lowers the entropy. Empty if cancelled.
[[nodiscard]] std::optional<Curve> minimiseEntropy(const PerKey<Levels>& levels, std::uint64_t seed,
                                                   Cooling cooling, const StepObserver& observer = {});

} // namespace railsback::paper
