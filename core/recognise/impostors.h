#pragma once

#include "core/dsp/sound.h"
#include "core/measure/measurement.h"

namespace railsback {

/// Whether what was measured as a string behaves as none does: it is a drone, a voice or a knock.
/// A top key can be as brief as a knock, and gets the benefit of that doubt where it is `expected`.
[[nodiscard]] bool isImpostor(SoundView note, const Measurement& measurement, bool expected);

/// Exact harmonics of 50 or 60 Hz, or of twice that, are no string.
[[nodiscard]] bool isMainsHum(const Measurement& measurement);

} // namespace railsback
