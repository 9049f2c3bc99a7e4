#pragma once

#include "core/performance/chord_reader.h"

#include <array>

namespace railsback {

/// In semitones: the keys this far below a key have all its partials among theirs, as their 2nd to 8th.
inline constexpr std::array hidingIntervals{12, 19, 24, 28, 31, 36};

/// One blow of a key within a chord.
struct KeyBlow {
    const Chord* chord = nullptr;
    const ChordReading* reading = nullptr;
    double evidence = 0;
    /// It stands out, and no lower key was struck whose partials include this key's.
    bool clear = false;
    /// It is surely a blow of its own, and not an early glimpse of the next chord's.
    bool counted = false;
};

/// On all cores.
[[nodiscard]] std::vector<ChordReading> readChords(std::span<const Chord> chords, const KeyGuesses& guesses);

/// Each key's blows, the most telling first. They point into both spans.
[[nodiscard]] PerKey<std::vector<KeyBlow>> blowsIn(std::span<const Chord> chords,
                                                   std::span<const ChordReading> readings, Compass compass);

/// Whether the key was struck at its chord's onset, and not later.
[[nodiscard]] bool isStruckAtOnset(const KeyInChord& key);

} // namespace railsback
