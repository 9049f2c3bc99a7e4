#pragma once

#include "core/dsp/sound.h"
#include "core/measure/measurement.h"

/// What a tuner does to a note that spoils its measurement.
namespace railsback {

/// The time at which the key was struck again, if it was. A low key that is struck again brings no new
/// partials, so the blow detector often misses that blow.
[[nodiscard]] std::optional<Seconds> secondBlowIn(SoundView note);

/// How far the pitch moved, if that is further than a string moves by itself.
[[nodiscard]] std::optional<Cents> pinMovementIn(SoundView note, const Measurement& measurement);

} // namespace railsback
