#pragma once

#include "core/from_music/chord.h"

#include <span>

namespace railsback {

/// How a recording was played.
enum class Texture { Unknown, SingleNotes, Music };

/// About half a minute of most music, which is ample to tell its texture.
inline constexpr std::size_t chordsForATexture = 120;

/// Music has chords, or a quick melody that often changes direction. A scale has neither, however fast it is
/// played and however often each key is struck. Returns Unknown while there are too few notes to tell.
[[nodiscard]] Texture textureOf(std::span<const Chord> chords);

} // namespace railsback
