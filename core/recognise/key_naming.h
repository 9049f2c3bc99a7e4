#pragma once

#include "core/theory/key.h"
#include "core/theory/typical_piano.h"

#include <optional>
#include <span>

namespace railsback {

/// No piano is taken to lie further from A440. One at A380 is 254 cents flat.
inline constexpr Cents furthestPitch{320};

struct KeyNaming {
    /// One for each pitch. A key may lie outside the compass.
    std::vector<Key> keys;
    /// How far the piano as a whole lies from A440.
    Cents pianoPitch;
    /// The same notes would fit about as well a semitone higher or lower.
    bool ambiguous = false;
};

/// Names the keys of one piano's notes, from their pitches and their order. `expected` is roughly how far the
/// piano lies from A440, if anything but the sound tells. Otherwise it is taken to be near `concertPitch`.
[[nodiscard]] KeyNaming nameKeys(std::span<const Hertz> pitches, Compass compass,
                                 std::optional<Cents> expected = {}, Hertz concertPitch = standardPitch);

} // namespace railsback
