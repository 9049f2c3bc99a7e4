#pragma once

#include "core/dsp/peaks.h"
#include "core/recognise/note_splitter.h"

namespace railsback {

/// Hum, its harmonics and any whine: the lines that are as loud at the end of a blow as they were well
/// before.
[[nodiscard]] std::vector<Peak> steadyLinesIn(const Blow& blow);

/// Subtracts `lines` and their side lobes from a spectrum that was taken with a Hann window. A line under a
/// much louder partial is left alone.
void removeLines(Spectrum& spectrum, std::span<const Peak> lines);

} // namespace railsback
