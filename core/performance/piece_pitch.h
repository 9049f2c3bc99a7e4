#pragma once

#include "core/performance/chord.h"

#include <span>

namespace railsback {

/// How far the middle keys of a piece lie from A440, of all the answers a semitone apart the nearest to `near`.
[[nodiscard]] Cents pitchOfPiece(std::span<const Chord> chords, Cents near);

} // namespace railsback
