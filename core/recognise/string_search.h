#pragma once

#include "core/dsp/peaks.h"
#include "core/theory/stiff_string.h"

namespace railsback {

/// A peak, with how much it matters to the sound: 1 for a loudest peak that stands clear of the noise.
struct WeighedPeak {
    Hertz frequency;
    double weight = 0;
};

/// By default, from under the lowest key of any piano to above the highest.
struct PitchRange {
    Hertz lowest{15};
    Hertz highest{8500};

    [[nodiscard]] static PitchRange around(Hertz pitch, Cents reach) {
        return {transposed(pitch, -reach), transposed(pitch, reach)};
    }
    [[nodiscard]] bool contains(Hertz pitch) const { return pitch >= lowest && pitch <= highest; }
};

struct StringMatch {
    StiffString string;
    /// The weight of the peaks that it explains, reduced for each partial that should sound and does not.
    double score = 0;
    /// The share of all the peaks' weight that it explains.
    double explained = 0;
    int partialCount = 0;
};

/// The peaks of a note, ascending. Those that already sound in `before` (hum, a ringing string) are discounted.
[[nodiscard]] std::vector<WeighedPeak> weighPeaks(const Spectrum& spectrum, const Spectrum* before = nullptr);

/// The stiff string whose pattern of partials explains the peaks best. It needs no fundamental. If a string is
/// given as `beside`, the peaks of that string count neither for nor against a candidate. Candidates that score
/// no more than `leastScore` are skipped, which makes the search faster.
[[nodiscard]] std::optional<StringMatch> findString(std::span<const WeighedPeak> peaks, PitchRange range = {},
                                                    const std::optional<StiffString>& beside = {},
                                                    double leastScore = 0);

/// From 0 to 1: how surely a partial of that frequency is heard. Soundboards and small microphones lose the
/// lowest.
[[nodiscard]] double radiatedShareAt(Hertz frequency);

/// The peaks that are not partials of `string`.
[[nodiscard]] std::vector<WeighedPeak> unexplainedPeaks(std::span<const WeighedPeak> peaks,
                                                        const StiffString& string);

} // namespace railsback
