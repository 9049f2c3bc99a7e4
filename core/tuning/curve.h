#pragma once

#include "core/theory/key.h"

#include <functional>

namespace railsback {

/// Each key's first partial, in cents from equal temperament at the concert pitch.
using Curve = PerKey<Cents>;

struct OptimiserStep {
    Curve curve;
    /// Of the summed spectrum, in nats.
    double entropy = 0;
    /// From 0 to 1.
    double progress = 0;
    /// How many have been tried.
    int moves = 0;
};

/// Told of the optimiser's steps, on its thread. Returning false cancels it.
using StepObserver = std::function<bool(const OptimiserStep&)>;

/// The RMS difference of two curves on one compass.
[[nodiscard]] Cents distanceBetween(const Curve& a, const Curve& b);

} // namespace railsback
