#pragma once

#include "core/recognise/impostors.h"
#include "core/recognise/two_strings.h"

namespace railsback {

/// What is known before a blow is heard.
struct Expectation {
    /// The range of pitch of the key that is expected. A string in that range is preferred to others that
    /// explain the sound about as well.
    std::optional<PitchRange> pitch;
    Compass compass;
    /// The first partials of those of the piano's keys that have been heard, in any order.
    std::vector<Hertz> otherKeys;
    /// The pitch of a key that has no other recording. A blow of this key, or of the expected one, is not
    /// called two keys because of a second key that is plainly weaker.
    std::optional<Hertz> wanted;
};

/// What makes a string the one that was struck. Empirical, from eight recordings of five instruments;
/// recogniser_test and recognition_test would show them wrong.
struct RecogniserLimits {
    /// The expected key is chosen if it reaches this share of the best string's score.
    double shareOfTheBestScore = 0.65;
    /// A top key that is no partial of the best string needs only this score: it can be a small part of the
    /// sound.
    double scoreOfATopKey = 0.5;
    /// A sound is surely a note if the uncertainty of its B is below `sureInharmonicity`, and it has as many
    /// partials as fit below `partialsSoundUpTo`, or at least `partialsOfABassNote`.
    double sureInharmonicity = 0.03;
    Hertz partialsSoundUpTo{2000};
    double partialsOfABassNote = 12;
    /// A thump can pass for a string below `thumpStringsBelow`. It shows itself by explaining less than
    /// `mostExplainedByAThump` of the peaks, or by falling by `fallOfAThump` from one `thumpSegment` to the
    /// next.
    Hertz thumpStringsBelow{400};
    double mostExplainedByAThump = 0.5;
    Decibels fallOfAThump{12};
    Seconds thumpSegment{0.2};
    /// A top key that is fainter than its thump must stand this far above the noise floor.
    Decibels clearTopKey{24};

    TwoKeyLimits twoKeys;
    StringSigns signs;
};

/// Recognises and measures a whole blow, without its `steady` lines. BlowNamer does the same, by the same
/// steps, for a blow that still sounds.
[[nodiscard]] Recognition recognise(const BlowSound& sound, std::span<const Peak> steady = {},
                                    const Expectation& expected = {}, const RecogniserLimits& limits = {});

} // namespace railsback
