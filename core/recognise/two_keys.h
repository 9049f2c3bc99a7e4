#pragma once

#include "core/dsp/sound.h"
#include "core/music/stiff_string.h"

#include <array>
#include <optional>

namespace railsback {

/// The lower first.
using StringPair = std::array<StiffString, 2>;

/// The strings of two keys that were struck together, if `note` holds two. An upper key whose partials all
/// lie among the lower's, as in an octave or a twelfth, cannot be told from them.
[[nodiscard]] std::optional<StringPair> findTwoStrings(SoundView note, SoundView before);

} // namespace railsback
