#pragma once

#include "core/music/key.h"
#include "core/music/stiff_string.h"

namespace railsback {

/// Where a key's partials are looked for in music.
struct KeyGuess {
    StiffString string;
    /// One standard deviation each; that of B as a fraction.
    Cents pitchDoubt;
    double inharmonicityDoubt = 0;
};

using KeyGuesses = PerKey<KeyGuess>;

/// Those of a typical piano that stands at `pitch` against A440, and whose B is `stiffness` times the usual
/// one.
[[nodiscard]] KeyGuesses typicalGuesses(Compass compass, Cents pitch, double stiffness = 1);

struct ExpectedPartial {
    int number = 1;
    /// As ChordPeak's, with one standard deviation in cents.
    double position = 0;
    double doubt = 0;
    /// How likely a blow of ordinary strength shows it as a peak.
    double chance = 0;
};

/// Those that are likely enough to be worth looking for, ascending.
[[nodiscard]] std::vector<ExpectedPartial> expectedPartials(const KeyGuess& guess);

/// How far a real string's partial strays from the law of stiff strings, as one standard deviation.
[[nodiscard]] Cents strayFromLaw(const StiffString& string, int number);

} // namespace railsback
