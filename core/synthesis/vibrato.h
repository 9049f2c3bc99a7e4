#pragma once

#include "core/dsp/sound.h"

namespace railsback {

/// The test signal of Apolinário and Biscainho (their eq. 7): 500 Hz, swinging by a semitone six times a
/// second.
[[nodiscard]] Hertz vibratoPitchAt(Seconds time);
/// Fifteen harmonics that fall as one over their number.
[[nodiscard]] Sound vibrato(Seconds length);

} // namespace railsback
