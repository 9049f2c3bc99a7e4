#pragma once

#include "core/from_music/chord.h"

#include <span>

namespace railsback {

/// How a recording was played.
enum class Texture { Unknown, SingleNotes, Music };

/// About half a minute of most music, which is ample to tell its texture.
inline constexpr std::size_t chordsForATexture = 120;

/// Empirical; performance_test varies them.
struct TextureLimits {
    int fewestNotes = 12;
    /// Dampers, pedals and beats make onsets too, but far softer ones than the blows.
    float softestBlowDecibels = -24;
    /// A note has a strong peak above middle C that keeps its pitch. The peaks of speech glide, which widens
    /// them.
    float strongPeakDecibels = -20;
    float lowestSteadyPeak = 6000;
    Hertz steadyWithin{0.25};
    /// A peak whose temporal centroid is later than this may belong to the next note.
    float latestPeakSeconds = 0.225F;
    /// A key counts as part of a chord if it has this share of the chord's new power.
    double leastShareOfChord = 0.05;
    /// In semitones. Two keys this far apart or further may be one key and a high partial of it.
    int widestChord = 30;
    /// A change of direction counts only between notes that follow each other within this time.
    Seconds quick{0.7};
    /// The shares of the notes that must be chords, or changes of direction. Scales stay below half of
    /// either share, also with pedal, repeated blows or talk.
    double leastChordShare = 0.15;
    double leastTurnShare = 0.14;
};

/// Music has chords, or a quick melody that often changes direction. A scale has neither, however fast it is
/// played and however often each key is struck. Returns Unknown while there are too few notes to tell.
[[nodiscard]] Texture textureOf(std::span<const Chord> chords, const TextureLimits& limits = {});

} // namespace railsback
