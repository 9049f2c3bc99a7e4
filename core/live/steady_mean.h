#pragma once

#include "core/music/units.h"

#include <optional>
#include <span>

namespace railsback {

/// The one setting that trades a quiet figure for a prompt one.
enum class Steadiness { Quick, Normal, Steady };

/// A string's pitch during one hop.
struct PitchSample {
    Cents pitch;
    /// One over its variance in cents; zero where nothing sounded.
    double weight = 0;
    /// How much it counts in a mean beside others of the same weight.
    double emphasis = 1;
};

struct SteadyMean {
    Cents pitch;
    /// One standard deviation.
    Cents doubt;
    /// The last fifth of a second differs from what came before: the lever is at work.
    bool moving = false;
};

/// The mean over the longest recent stretch in which the pitch has not plainly moved. `samples` are oldest
/// first, and the newest is `lag` old. They can be `wander` off for a long time. Empty if none has any weight.
[[nodiscard]] std::optional<SteadyMean> steadyMeanOf(std::span<const PitchSample> samples, Seconds lag,
                                                     Cents wander, Steadiness steadiness);

} // namespace railsback
