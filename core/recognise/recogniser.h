#pragma once

#include "core/recognise/recognition.h"
#include "core/recognise/string_search.h"
#include "core/theory/key.h"

namespace railsback {

/// What is known before a blow is heard.
struct Expectation {
    /// The range of pitch of the key that is expected. A string in that range is preferred to others that
    /// explain the sound about as well.
    std::optional<PitchRange> pitch;
    Compass compass;
    /// The first partials of those of the piano's keys that have been heard, in any order.
    std::vector<Hertz> otherKeys;
    /// The pitch of a key that has no other recording. A blow of this key, or of the expected one, is not
    /// called two keys because of a second key that is plainly weaker.
    std::optional<Hertz> wanted;
};

/// Recognises and measures a whole blow, without its `steady` lines. BlowNamer does the same, by the same
/// steps, for a blow that still sounds.
[[nodiscard]] Recognition recognise(const BlowSound& sound, std::span<const Peak> steady = {},
                                    const Expectation& expected = {});

} // namespace railsback
