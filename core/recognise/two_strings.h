#pragma once

#include "core/recognise/hearing.h"
#include "core/recognise/string_pair.h"
#include "core/theory/key.h"

namespace railsback {

/// What tells a second key from the rest of one key's sound. Empirical, from the single keys of eight
/// recordings of five instruments, and from 3900 pairs of them. Each lies between what single keys reach and
/// what 99 pairs in 100 exceed; recorder_test and recognition_test would show them wrong.
struct TwoKeyLimits {
    /// The gain is the sum of the two strings' scores over the best single string's. Phantom partials stay
    /// below `plainGain`.
    double leastGain = 1.17;
    double plainGain = 1.3;
    /// The share is the weaker string's score over the stronger's, without the peaks that they have in common.
    double doubtfulShare = 0.2;
    double certainShare = 0.27;
    /// The upper key of a tenth has few partials, and shares half of them. It needs only this gain and this
    /// share, if all its own low partials sound and one of them is this loud.
    double gainOfAHighKey = 1.1;
    double shareOfAHighKey = 0.13;
    Decibels faintestHighKey{-17};
    /// Below this relative level, the weaker string hardly disturbs the other.
    Decibels minorKey{-9};
    /// The level of a key's loudest low partial, relative to the other key's. Anything fainter rings in
    /// sympathy.
    Decibels faintestKey{-24};

    /// Two treble keys are judged by their first partials during the attack. After it, the undamped strings
    /// that ring in sympathy are as loud as the keys. The weaker of two keys is up to 19 dB down. Below the key
    /// the thump resounds, the more so the further down, and from `thumpFurtherThan` on a line must reach
    /// `minorKey`.
    Decibels faintestTrebleKey{-20};
    Cents thumpFurtherThan{500};
    /// If a treble key and a key more than a sixth below it are both struck, the lower has more of the sound.
    /// So a weaker line that far below is no key.
    Cents widestUnderTheLouder{950};
    /// The common root of two treble keys can borrow partials from their thump, and so score as well as they
    /// do.
    double leastTrebleGain = 0.9;

    /// A duplex scale rings from 1.4 times a top key's pitch up, as loud as -8 dB. Below `usualDuplexLine` such
    /// a line raises no suspicion of a second key, unless it lies a fifth above the key, allowing for the
    /// treble's stretch.
    double lowestDuplexRatio = 1.38;
    Decibels loudestDuplexLine{-4};
    Decibels usualDuplexLine{-14};
    Cents narrowestFifth{680};
    Cents widestFifth{750};

    /// A key that was only brushed is damped within `brushTime`. In as long again, it has fallen by
    /// `dampedFall` more than the other key. No key that is held falls that much faster than a key near it.
    Seconds brushTime{0.4};
    Decibels dampedFall{35};
    Cents widestBrush{350};
    /// The keys above this have no dampers.
    Hertz highestDamped{1400};
};

struct TwoStrings {
    /// `main` has more of the sound than `other`.
    StiffString main;
    StiffString other;
    /// `other` is surely a key that was struck. If false, it may also be a duplex scale, or a string that rings
    /// in sympathy.
    bool certain = false;
    /// `main` has so much of the sound that it can be measured in spite of `other`.
    bool oneIsMain = false;
};

/// The strings of two keys that were struck together, if they explain a hearing clearly better than its one
/// string does. An upper key whose partials all lie among the lower's, as in an octave, is seldom found here.
[[nodiscard]] std::optional<TwoStrings> findTwoStrings(const Hearing& hearing, Compass compass,
                                                       const TwoKeyLimits& limits = {});

/// Whether the other string was as loud just before the blow, so that this blow did not strike it.
[[nodiscard]] bool rangBefore(const BlowSound& sound, const Hearing& hearing, const TwoStrings& strings);

/// The string that was held, if the other key was only brushed and its damper fell at once.
[[nodiscard]] std::optional<StiffString> heldAlone(SoundView note, const TwoStrings& strings,
                                                   const TwoKeyLimits& limits = {});

} // namespace railsback
