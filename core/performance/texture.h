#pragma once

#include "core/performance/chord.h"

#include <span>

namespace railsback {

/// How a recording was played.
enum class Texture { Unknown, SingleNotes, Music };

/// Half a minute of most music, and ample to tell it by.
inline constexpr std::size_t chordsForATexture = 120;

/// Music has chords, or a quick line that keeps turning. A scale has neither, however fast it is played and
/// however often each key is struck. Unknown while there are too few notes to tell.
[[nodiscard]] Texture textureOf(std::span<const Chord> chords);

} // namespace railsback
