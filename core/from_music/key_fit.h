#pragma once

#include "core/from_music/key_blows.h"
#include "core/measure/string_fit.h"

namespace railsback {

/// Empirical, from music played on four recordings of three pianos; performance_test varies them.
struct FitLimits {
    /// A partial must show in `leastRecurrence` of the blows, and counts fully from `fullRecurrence`.
    double leastRecurrence = 0.12;
    double fullRecurrence = 0.5;
    /// In the search, a peak supports a partial this near, beyond its own uncertainty.
    Cents supportWidth{2};
    /// The support is compressed as log(1 + gain · support), so that a partial that shows in some blows is
    /// worth nearly as much as one that shows in all.
    float supportGain = 8;
    /// The weight of the priors on pitch and B, and the most that an unusual B can cost. Lying far from the
    /// expected values costs less than one good partial gains.
    double priorWeight = 0.5;
    double mostStiffnessPenalty = 1;
    /// The strings of a unison lie within this of their middle, and within this share of the way to the next
    /// partial.
    Cents widestUnison{12};
    double mostUnisonPerSpacing = 0.08;
    /// This share of the variance of a unison's lines does not average out, however many blows there are.
    double unisonShare = 0.2;
};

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
[[nodiscard]] std::optional<KeyFit> fitKey(Key key, std::span<const KeyBlow> blows, const KeyGuess& expected,
                                           const FitLimits& limits = {});

} // namespace railsback
