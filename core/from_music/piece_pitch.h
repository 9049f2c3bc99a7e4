#pragma once

#include "core/from_music/chord.h"

#include <span>

namespace railsback {

/// How far the middle keys of a piece lie from A440. The sound gives that only up to whole semitones, so the
/// answer nearest to `near` is returned.
[[nodiscard]] Cents pitchOfPiece(std::span<const Chord> chords, Cents near);

} // namespace railsback
