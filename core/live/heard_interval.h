#pragma once

#include "core/live/aims.h"
#include "core/live/beat.h"
#include "core/recognise/two_keys.h"
#include "core/tuning/coincidence.h"

namespace railsback {

/// Two keys that were struck together.
struct HeardInterval {
    Key low;
    IntervalType type;
    /// Both are empty for an interval with no beat to listen to, such as a second.
    std::optional<Beat> beat;
    /// With both keys at their aims.
    std::optional<Hertz> planned;

    [[nodiscard]] Key high() const { return low + type.semitones; }
};

/// `note` begins at the blow, and holds `strings`, which are those of the two keys.
[[nodiscard]] HeardInterval hearInterval(SoundView note, const StringPair& strings, Key low, Key high,
                                         const Aims& aims);

} // namespace railsback
