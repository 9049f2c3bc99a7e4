#pragma once

#include "core/theory/key.h"
#include "core/theory/stiff_string.h"

namespace railsback {

/// Where a key's partials are looked for in music.
struct KeyGuess {
    StiffString string;
    /// One standard deviation each; that of B is a fraction of B.
    Cents pitchUncertainty;
    double inharmonicityUncertainty = 0;
};

using KeyGuesses = PerKey<KeyGuess>;

/// The guesses for a typical piano that stands `pitch` from A440, and whose B is `stiffness` times the usual
/// one.
[[nodiscard]] KeyGuesses typicalGuesses(Compass compass, Cents pitch, double stiffness = 1);

struct ExpectedPartial {
    int number = 1;
    /// The position as in ChordPeak, and its standard deviation in cents.
    double position = 0;
    double uncertainty = 0;
    /// How likely a blow of ordinary strength shows it as a peak.
    double probability = 0;
};

/// The partials that are worth looking for, ascending.
[[nodiscard]] std::vector<ExpectedPartial> expectedPartials(const KeyGuess& guess);

/// How far a real string's partial strays from the law of stiff strings, as one standard deviation.
[[nodiscard]] Cents strayFromLaw(const StiffString& string, int number);

} // namespace railsback
