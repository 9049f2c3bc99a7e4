#pragma once

#include "core/base/statistics.h"
#include "core/measure/measurement.h"
#include "core/measure/string_likeness.h"
#include "core/recognise/recognition.h"

#include <optional>

namespace railsback {

/// Whether a sound in which a string was found is a hammer's blow, or talk, a click, a damper, the pedal or
/// another instrument. No one trait decides: each adds to or takes from the odds.

/// What a sound has shown of itself so far.
struct BlowTraits {
    Hertz pitch;
    /// The power that its partials gained at the onset, relative to a full-scale sine.
    Decibels level;
    /// The share of their amplitude that came at the onset. The rest rang before, or swelled afterwards.
    double suddenness = 1;
    /// The standard deviation of their pitch over time.
    Cents waver;
    /// How many sound, as a share of those that a hammer sets going at that pitch.
    double richness = 1;

    /// Empty if the partials show no B.
    std::optional<KnownString> string;
    /// See DetectedBlow::certain.
    bool isCertain = true;
};

/// `heard` is the measurement of the string that was found in `sound`.
[[nodiscard]] BlowTraits traitsOf(const BlowSound& sound, const Measurement& heard);

/// What a trait takes from the odds: nothing up to the value `from`, and `cost` from the value `to` on.
struct Doubt {
    double from = 0;
    double to = 1;
    double cost = 0;

    [[nodiscard]] double shareAt(double value) const { return ramp(value, from, to); }
    [[nodiscard]] double at(double value) const { return cost * shareAt(value); }
};

/// Odds and costs are natural logarithms. They are empirical, from six
/// recordings of four pianos among speech, plucked strings and the noises of the action. house_test varies
/// them.
struct BlowSigns {
    /// For a sound that raises no doubt, and whose B says nothing.
    double plainBlow = 4.5;
    /// In decibels against the touch. The top keys are fainter than the rest by up to `faintnessAtC8`.
    Doubt faintness{-11, -30, 7};
    Decibels faintnessAtC8{16};
    Doubt slowness{0.8, 0.2, 7};
    /// In doublings of one cent. A treble unison wavers too, and so does a string that is being tuned, so these
    /// bear only a share of that cost.
    Doubt wavering{0, 3.5, 5};
    double waveringShareOfStrings = 0.3;
    /// A further share of the cost of wavering. A sound that is thin and does not waver is a tuning fork.
    Doubt thinness{1, 0.3, 2};
    /// In cents from the nearest key, for a sound that is thin, as that of dishes is.
    Doubt strayPitch{12, 30, 8};
    /// Half of this for another key than the last, whose own beats cannot have caused the onset.
    double uncertainOnset = 4;
    /// The B of this piano's key is known to this share at best. That of another sound may be anything within a
    /// range of `otherSoundsLogB`.
    double leastDoubtOfB = 0.15;
    double otherSoundsLogB = 5;
    /// The chance that a key shows such a B, or none: before the instrument has proved to be this piano, and
    /// after.
    double oddString = 0.04;
    double oddStringOfThisPiano = 0.003;
    /// The chance that a treble key shows no B, against that for another sound.
    double trebleWithoutB = 0.5;
    /// Each blow has this share in the touch, which never lies further than `mostAboveTheTouch` under a blow.
    double shareInTheTouch = 0.15;
    Decibels mostAboveTheTouch{6};
};

/// What the sound is compared with.
struct BlowContext {
    /// The usual BlowTraits::level of the last blows. Empty until a blow has had the B of this piano.
    std::optional<Decibels> touch;
    /// This piano's string at that pitch.
    KnownString expected;
    /// How far the pitch lies from where that key stands or is aimed.
    Cents fromKey;
    /// The level of the last blow, if that was on the same string.
    std::optional<Decibels> lastOnString;
};

/// Above zero, it is more likely a blow than not.
[[nodiscard]] double logOddsOfABlow(const BlowTraits& traits, const BlowContext& context,
                                    const BlowSigns& signs);

/// The touch once that sound has been taken for a blow.
[[nodiscard]] std::optional<Decibels> touchAfter(const BlowTraits& traits, const BlowContext& context,
                                                 const BlowSigns& signs);

} // namespace railsback
