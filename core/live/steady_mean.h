#pragma once

#include "core/theory/units.h"

#include <optional>
#include <span>

namespace railsback {

/// The setting that trades a steady figure against one that responds quickly.
enum class Steadiness { Quick, Normal, Steady };

/// A string's pitch during one hop.
struct PitchSample {
    Cents pitch;
    /// One over its variance in cents squared; zero where nothing sounded.
    double weight = 0;
    /// A further factor on its weight in a mean, which does not change its variance.
    double emphasis = 1;
};

struct SteadyMean {
    Cents pitch;
    /// One standard deviation.
    Cents uncertainty;
    /// The last fifth of a second differs from what came before: the lever is at work.
    bool moving = false;
};

/// The mean over the longest recent span in which the pitch has not plainly moved. `samples` are oldest first,
/// and the newest is `lag` old. `wander` is the part of their error that averaging does not remove. Empty if no
/// sample has any weight.
[[nodiscard]] std::optional<SteadyMean> steadyMeanOf(std::span<const PitchSample> samples, Seconds lag,
                                                     Cents wander, Steadiness steadiness);

} // namespace railsback
