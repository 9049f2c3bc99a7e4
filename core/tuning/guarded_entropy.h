#pragma once

#include "core/scale/scale.h"
#include "core/tuning/curve_equations.h"
#include "core/tuning/entropy_variant.h"

#include <cstdint>

namespace railsback {

struct AnnealingSettings {
    Hertz a4 = standardPitch;
    std::uint64_t seed = 1;
    /// How far the curve may stray from its start: 1 is usual, and 2 lets it go about twice as far.
    double freedom = 1;
    FixedKeys fixed{{keys::A4, Cents{0}}};
    EntropyVariant variant;
};

/// Minimises the entropy of the summed spectrum by Monte Carlo with annealing, guarded by the curve's
/// roughness and its distance from `start`. Empty if cancelled.
[[nodiscard]] std::optional<Curve> minimiseEntropy(const Scale& scale, const Curve& start,
                                                   const AnnealingSettings& settings,
                                                   const StepObserver& observer = {});

} // namespace railsback
