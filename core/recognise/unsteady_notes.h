#pragma once

#include "core/dsp/sound.h"
#include "core/measure/measurement.h"

/// What a tuner does to a note that spoils its measurement.
namespace railsback {

/// A blow raises most bands at once, where a beat raises a few. Empirical: in 483 single notes of five
/// instruments this share of the bands never rose by 1 dB. With a second blow as strong as the first it rose by
/// 3 dB or more, and with one half as strong by this much in 19 cases of 20.
struct SecondBlowLimits {
    double shareOfBands = 0.65;
    Decibels rise{1.5};
};

/// The time at which the key was struck again, if it was. A low key that is struck again brings no new
/// partials, so the blow detector often misses that blow.
[[nodiscard]] std::optional<Seconds> secondBlowIn(SoundView note, const SecondBlowLimits& limits = {});

/// How far a string's pitch moves by itself. Empirical, from four pianos; spoilt_notes_test would show them
/// wrong.
struct PinLimits {
    /// The partials of an untouched note move together by less than this, beyond the width of its unison.
    Cents leastPull{2};
    /// With only one or two partials a beat cannot be told from a pull, so only a large pull counts.
    Cents pullOfFewPartials{15};
    /// A hard blow stretches a string below middle C, whose pitch then falls by up to this as it dies.
    Cents mostSettling{8};
};

/// How far the pitch moved, if that is further than a string moves by itself.
[[nodiscard]] std::optional<Cents> pinMovementIn(SoundView note, const Measurement& measurement,
                                                 const PinLimits& limits = {});

} // namespace railsback
