#include "core/performance/key_guess.h"

#include "core/base/statistics.h"
#include "core/measure/measurement.h"
#include "core/music/typical_piano.h"
#include "core/performance/chord.h"

namespace railsback {

namespace {

/// Empirical: in music a partial shows nearly always down to the first level, and never below the second.
constexpr Decibels nearlyAlwaysHeard{-15};
constexpr Decibels neverHeard{-52};
/// High partials are the likeliest to be missing, or hidden by other keys'.
constexpr double chanceFallWithNumber = 0.25;
constexpr double leastChance = 0.05;
/// Empirical: the soundboard moves low partials by a fraction of a hertz, and the law itself fails for high
/// ones.
constexpr Cents leastStray{0.5};
constexpr Hertz strayBySoundboard{0.15};
constexpr double strayPerSharpness = 0.01;
constexpr Hertz highestExpected{7200};
/// How far the keys of a neglected piano lie from its pitch, and how far B differs from one make to the next.
constexpr Cents firstPitchDoubt{12};
constexpr double plainWireDoubt = 0.3;
constexpr double woundBassDoubt = 0.7;
constexpr double lightStringingDoubt = 0.8;

} // namespace

KeyGuesses typicalGuesses(Compass compass, Cents pitch, double stiffness) {
    KeyGuesses guesses(compass);
    for (const Key key : compass.keys()) {
        guesses[key] = {{transposed(equalTempered(key), pitch + typical::stretch(key.midi)),
                         typical::inharmonicity(key.midi) * stiffness},
                        firstPitchDoubt,
                        stiffness < 1
                            ? lightStringingDoubt
                            : std::lerp(plainWireDoubt, woundBassDoubt, typical::bassShare(key.midi))};
    }
    return guesses;
}

Cents strayFromLaw(const StiffString& string, int number) {
    return {std::hypot(leastStray.value, centsPerNeper * (strayBySoundboard / string.partial(number)),
                       strayPerSharpness * partialSharpness(string.inharmonicity, number).value)};
}

std::vector<ExpectedPartial> expectedPartials(const KeyGuess& guess) {
    const double key = midiPosition(guess.string.firstPartial);
    std::vector<ExpectedPartial> expected;
    for (int number = 1; number <= highestPartial && guess.string.partial(number) < highestExpected; ++number) {
        const double chance =
            ramp(typical::partialLevel(key, number).value, neverHeard.value, nearlyAlwaysHeard.value);
        const Cents byInharmonicity =
            partialSharpness(guess.string.inharmonicity, number) * guess.inharmonicityDoubt;
        expected.push_back({.number = number,
                            .position = positionOf(guess.string.partial(number)),
                            .doubt = std::hypot(guess.pitchDoubt.value, byInharmonicity.value,
                                                strayFromLaw(guess.string, number).value),
                            .chance = std::max(chance, leastChance) * std::pow(number, -chanceFallWithNumber)});
    }
    return expected;
}

} // namespace railsback
