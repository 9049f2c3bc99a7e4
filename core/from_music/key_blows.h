#pragma once

#include "core/from_music/chord_reader.h"

#include <array>

namespace railsback {

/// In semitones: a key this far below another has all of that key's partials among its own. The upper key's
/// first partial is its 2nd, 3rd, 4th, 5th, 6th or 8th.
inline constexpr std::array hidingIntervals{12, 19, 24, 28, 31, 36};

/// One blow of a key within a chord.
struct KeyBlow {
    const Chord* chord = nullptr;
    const ChordReading* reading = nullptr;
    double evidence = 0;
    /// The key is loud enough in its chord, and no lower key was struck whose partials include this key's.
    bool clear = false;
    /// The key was surely struck with this chord, and not with the next, whose start the window may include.
    /// Only such blows are counted for the user.
    bool counted = false;
};

/// Reads each chord, in parallel.
[[nodiscard]] std::vector<ChordReading> readChords(std::span<const Chord> chords, const KeyGuesses& guesses);

/// Each key's blows, those with the most evidence first. They point into both spans.
[[nodiscard]] PerKey<std::vector<KeyBlow>> blowsIn(std::span<const Chord> chords,
                                                   std::span<const ChordReading> readings, Compass compass);

/// Whether the key was struck at its chord's onset, and not later.
[[nodiscard]] bool isStruckAtOnset(const KeyInChord& key);

} // namespace railsback
