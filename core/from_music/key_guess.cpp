#include "core/from_music/key_guess.h"

#include "core/base/statistics.h"
#include "core/from_music/chord.h"
#include "core/measure/measurement.h"
#include "core/theory/typical_piano.h"

namespace railsback {

namespace {

/// Empirical: in music a partial nearly always shows down to the first of these levels, and never below the
/// second. Both are relative to the key's loudest partial.
constexpr Decibels nearlyAlwaysHeard{-15};
constexpr Decibels neverHeard{-52};
/// High partials are the likeliest to be missing, or hidden by other keys'.
constexpr double probabilityFallWithNumber = 0.25;
constexpr double leastProbability = 0.05;
/// Empirical: the soundboard moves low partials by a fraction of a hertz, and the law itself fails for high
/// ones.
constexpr Cents leastStray{0.5};
constexpr Hertz strayBySoundboard{0.15};
constexpr double strayPerSharpness = 0.01;
constexpr Hertz highestExpected{7200};
/// How far the keys of a neglected piano lie from its pitch, and how far B differs from one make to the next.
constexpr Cents firstPitchUncertainty{12};
constexpr double plainWireUncertainty = 0.3;
constexpr double woundBassUncertainty = 0.7;
constexpr double lightStringingUncertainty = 0.8;

} // namespace

KeyGuesses typicalGuesses(Compass compass, Cents pitch, double stiffness) {
    KeyGuesses guesses(compass);
    for (const Key key : compass.keys()) {
        guesses[key] = {{transposed(equalTempered(key), pitch + typical::stretch(key.midi)),
                         typical::inharmonicity(key.midi) * stiffness},
                        firstPitchUncertainty,
                        stiffness < 1 ? lightStringingUncertainty
                                      : std::lerp(plainWireUncertainty, woundBassUncertainty,
                                                  typical::bassShare(key.midi))};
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
        const double probability =
            ramp(typical::partialLevel(key, number).value, neverHeard.value, nearlyAlwaysHeard.value);
        const Cents byInharmonicity =
            partialSharpness(guess.string.inharmonicity, number) * guess.inharmonicityUncertainty;
        expected.push_back({.number = number,
                            .position = positionOf(guess.string.partial(number)),
                            .uncertainty = std::hypot(guess.pitchUncertainty.value, byInharmonicity.value,
                                                      strayFromLaw(guess.string, number).value),
                            .probability = std::max(probability, leastProbability) *
                                           std::pow(number, -probabilityFallWithNumber)});
    }
    return expected;
}

} // namespace railsback
