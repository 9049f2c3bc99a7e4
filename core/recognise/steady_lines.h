#pragma once

#include "core/dsp/peaks.h"
#include "core/recognise/note_splitter.h"

namespace railsback {

/// Empirical, from three pianos under simulated hum and whines; untidy_pianos_test and rooms_test would show
/// them wrong.
struct SteadyLineLimits {
    Decibels leastLineClearance{14};
    /// A steady line's level varies by this much, beyond what noise does. Its frequency is not compared, since
    /// a motor's wanders.
    Decibels steadyLevel{0.3};
    /// A line that was this much louder at the note's start, at the same frequency within `sameLineWithin`
    /// resolutions, is a partial's aftersound.
    Decibels beganLouder{2};
    double sameLineWithin = 0.2;
};

/// Hum, its harmonics and any whine: the lines that are as loud at the end of a blow as they were well
/// before.
[[nodiscard]] std::vector<Peak> steadyLinesIn(const Blow& blow, const SteadyLineLimits& limits = {});

/// The same for a moment in which no note sounds: the lines that are as loud in both its halves.
[[nodiscard]] std::vector<Peak> steadyLinesOfRoom(SoundView room, const SteadyLineLimits& limits = {});

/// Subtracts `lines` and their side lobes from a spectrum that was taken with a Hann window. A line under a
/// much louder partial is left alone.
void removeLines(Spectrum& spectrum, std::span<const Peak> lines);

} // namespace railsback
