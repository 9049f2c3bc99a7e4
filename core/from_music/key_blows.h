#pragma once

#include "core/from_music/chord_reader.h"

#include <array>

namespace railsback {

/// In semitones: a key this far below another has all of that key's partials among its own. The upper key's
/// first partial is its 2nd, 3rd, 4th, 5th, 6th or 8th.
inline constexpr std::array hidingIntervals{12, 19, 24, 28, 31, 36};

/// Empirical; performance_test varies them.
struct BlowLimits {
    /// In log-likelihood: about what one good partial is worth.
    double leastBlowEvidence = 3;
    /// A key whose temporal centroid is later than this was struck after the chord.
    Seconds latestCentre{0.245};
    /// A key whose centroid is no later than this was surely struck with the chord.
    Seconds latestSureCentre{0.215};
    /// Two chords closer than this show the same blow.
    Seconds leastTimeBetweenBlows{0.2};
    /// A line further under the strongest is as likely a high partial of some other key.
    Decibels faintestClearBlow{-18};
    /// The weight of a blow that is not clear: it may share its peaks with a lower key.
    double hiddenBlowWeight = 0.3;
};

/// One blow of a key within a chord.
struct KeyBlow {
    const Chord* chord = nullptr;
    const ChordReading* reading = nullptr;
    double evidence = 0;
    /// Its weight in the key's fit. It follows the evidence, so that faint chance matches, which grow in number
    /// with the music, do not dilute the true blows.
    double weight = 0;
    /// The key is loud enough in its chord, and no lower key was struck whose partials include this key's.
    bool clear = false;
    /// The key was surely struck with this chord, and not with the next, whose start the window may include.
    /// Only such blows are counted for the user.
    bool counted = false;
};

/// Reads each chord, in parallel.
[[nodiscard]] std::vector<ChordReading> readChords(std::span<const Chord> chords, const KeyGuesses& guesses);

/// Each key's blows, those with the most weight first. They point into both spans.
[[nodiscard]] PerKey<std::vector<KeyBlow>> blowsIn(std::span<const Chord> chords,
                                                   std::span<const ChordReading> readings, Compass compass,
                                                   const BlowLimits& limits = {});

/// Whether the key was struck at its chord's onset, and not later.
[[nodiscard]] bool isStruckAtOnset(const KeyInChord& key, const BlowLimits& limits = {});

} // namespace railsback
