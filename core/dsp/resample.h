#pragma once

#include "core/dsp/sound.h"

namespace railsback {

/// The sound at another rate, and higher by `shift` as if its tape ran faster.
[[nodiscard]] Sound resampled(SoundView sound, Hertz rate, Cents shift = {});

} // namespace railsback
