#pragma once

#include "core/theory/key.h"
#include "core/theory/typical_piano.h"

#include <optional>
#include <span>

namespace railsback {

/// No piano is taken to lie further from A440. One at A380 is 254 cents flat.
inline constexpr Cents furthestPitch{320};

/// Costs are twice a negative log likelihood. They are empirical, from four pianos moved by up to 140 cents;
/// key_naming_test would show them wrong.
struct NamingCosts {
    /// The cost of a key that is not on the keyboard.
    double outsideCost = 12;
    /// The cost of giving two notes the same key. It rises from nothing for notes `samePitch` semitones apart
    /// to its full value at `otherPitch`.
    double sharedKeyCost = 14;
    double samePitch = 0.15;
    double otherPitch = 0.4;
    /// For notes up to `nearKeys` apart, the interval between their pitches should match that between their
    /// keys, within about `gapScatter` semitones.
    int nearKeys = 3;
    double gapScatter = 0.5;
    /// The cost of each semitone between the piano's pitch and the expected one: if that is known, and if it is
    /// only assumed.
    double costFromKnownPitch = 30;
    double costFromLikelyPitch = 8;
    /// A naming is ambiguous if the next best costs less than this much more.
    double closeCall = 5;
    /// It is also ambiguous if the piano fits a semitone lower within this, leaving aside the cost of its
    /// pitch.
    double closeFit = 3;
    /// Pianos go flat far more often than sharp, so one is expected this far under its concert pitch. That does
    /// not hold for a concert pitch well under A440, where the piano is as likely to stand sharp.
    Cents usualSinking{15};
};

struct KeyNaming {
    /// One for each pitch. A key may lie outside the compass.
    std::vector<Key> keys;
    /// How far the piano as a whole lies from A440.
    Cents pianoPitch;
    /// The same notes would fit about as well a semitone higher or lower.
    bool ambiguous = false;
};

/// Names the keys of one piano's notes, from their pitches and their order. `expected` is roughly how far the
/// piano lies from A440, if anything but the sound tells. Otherwise it is taken to be near `concertPitch`.
[[nodiscard]] KeyNaming nameKeys(std::span<const Hertz> pitches, Compass compass,
                                 std::optional<Cents> expected = {}, Hertz concertPitch = standardPitch,
                                 const NamingCosts& costs = {});

} // namespace railsback
