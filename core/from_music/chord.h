#pragma once

#include "core/theory/units.h"

#include <vector>

namespace railsback {

/// The analysis window of a chord: long enough to resolve the partials of the bass, and not much longer than
/// most notes are held.
inline constexpr Seconds chordWindow{0.4};

/// A peak of the spectrum that has risen at an onset. Its fields are floats, so that an hour of music takes
/// little memory.
struct ChordPeak {
    /// In cents above MIDI note 0, so that A440 is 6900.
    float position = 0;
    /// One standard deviation of that, in cents.
    float uncertainty = 0;
    /// In decibels, against a full-scale sine.
    float level = 0;
    /// In decibels, above the noise around it.
    float clearance = 0;
    /// From 0 to 1: how surely it is new, and does not ring on from before.
    float newness = 0;
    /// Its temporal centroid, in seconds from the window's start. It is late for a key that was struck after
    /// the onset.
    float centre = 0;
};

/// What begins to sound at one onset of a piece of music: one key or several.
struct Chord {
    /// Which of several pieces it is from, and its time there.
    int piece = 0;
    Seconds start;
    /// Ascending.
    std::vector<ChordPeak> peaks;
    /// The level of its strongest line, which may be one that rings on from before.
    Decibels loudest;
    /// No peak was looked for above this.
    Hertz highest;
};

[[nodiscard]] inline double positionOf(Hertz frequency) {
    return 6900 + interval(Hertz{440}, frequency).value;
}

[[nodiscard]] inline Hertz frequencyAt(double position) {
    return transposed(Hertz{440}, Cents{position - 6900});
}

} // namespace railsback
