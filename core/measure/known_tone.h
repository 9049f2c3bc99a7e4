#pragma once

#include "core/dsp/sound.h"

#include <optional>

namespace railsback {

/// How far above `known` a steady tone reads in this sound: the opposite of its clock's error. Empty if no
/// clear tone within 30 cents reads the same in both halves of it.
[[nodiscard]] std::optional<Cents> readKnownTone(SoundView sound, Hertz known);

} // namespace railsback
