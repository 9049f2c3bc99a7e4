#pragma once

#include "core/measure/measurement.h"
#include "core/theory/key.h"

namespace railsback {

/// A key's pitch is its first partial as fitted through all partials, which is steadier than that partial
/// alone. But concert pitch is that of A4's first partial itself, which the soundboard moves by up to a few
/// cents.
[[nodiscard]] constexpr bool isReadAtItsFirstPartial(Key key) {
    return key == keys::A4;
}

[[nodiscard]] inline Hertz pitchOf(Key key, const Measurement& measured) {
    // In music that partial is shared with the keys below.
    const Partial* first =
        isReadAtItsFirstPartial(key) && !measured.isFromMusic() ? measured.partial(1) : nullptr;
    return first != nullptr ? first->frequency : measured.firstPartial;
}

/// The fitted first partial of a key at that pitch, from which its other partials are reckoned.
[[nodiscard]] inline Hertz fittedPitchOf(Key key, const std::optional<Measurement>& measured, Hertz pitch) {
    return measured ? pitch * (measured->firstPartial / pitchOf(key, *measured)) : pitch;
}

} // namespace railsback
