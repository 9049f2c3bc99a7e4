#pragma once

#include "core/recognise/string_search.h"

namespace railsback {

/// The two measures of Apolinário and Biscainho for how likely a pitch is to sound.

struct Voice {
    StiffString string;
    /// The salience that it adds to that of the other voices. The two measures have different scales.
    double salience = 0;
};

/// Their eq. 1: the mean log magnitude at a pitch's harmonics. Up to `count` voices, the most salient first.
[[nodiscard]] std::vector<Voice> voicesByAccumulation(const Spectrum& spectrum, int count, PitchRange range);

/// Up to 80 peaks above the floor, ascending. Their weights say only how surely each is there, not how loud.
[[nodiscard]] std::vector<WeighedPeak> flattenedPeaks(const Spectrum& spectrum);

/// The timbre-independent measure: how well the peaks' deviations from the tempered scale agree with those of a
/// stiff string's partials. The voices are chosen together, so that no peak counts twice.
[[nodiscard]] std::vector<Voice> voicesByDeviation(const Spectrum& spectrum, std::span<const WeighedPeak> peaks,
                                                   int count, PitchRange range);

} // namespace railsback
