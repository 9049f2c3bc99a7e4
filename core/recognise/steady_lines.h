#pragma once

#include "core/dsp/peaks.h"
#include "core/recognise/note_splitter.h"

namespace railsback {

/// Hum, its harmonics and any whine: the lines that are as loud at the end of a strike as they were well
/// before.
[[nodiscard]] std::vector<Peak> steadyLinesIn(const Strike& strike);

/// Takes them and their skirts out of a spectrum under a Hann window, except where a partial drowns them.
void removeLines(Spectrum& spectrum, std::span<const Peak> lines);

} // namespace railsback
