#pragma once

#include "core/from_music/key_blows.h"
#include "core/measure/string_fit.h"

namespace railsback {

struct KeyFit {
    /// Its partials are those that recur from blow to blow.
    Measurement measurement;
    /// The share of the expected partials that was found in most blows, from 0 to 1.
    double coverage = 0;
    /// The same for the partials that the key shares with neither the octave nor the twelfth above it.
    double ownCoverage = 0;
    /// The standard deviation of the blows' pitches.
    Cents scatter;
    /// The median distance of its partials from the law of stiff strings, in their standard deviations.
    double misfit = 0;
};

/// Fits f1 and B to the peaks that recur in a key's blows. `expected` is what the other keys say of it.
[[nodiscard]] std::optional<KeyFit> fitKey(Key key, std::span<const KeyBlow> blows, const KeyGuess& expected);

} // namespace railsback
