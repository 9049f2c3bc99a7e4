#pragma once

#include "core/live/aims.h"
#include "core/live/beat.h"
#include "core/recognise/string_pair.h"

namespace railsback {

/// How wide an octave, a twelfth or a double octave is, in the trade's terms.
struct IntervalWidth {
    enum class Fit { Pure, Between, Narrower, Wider };

    /// The partials that are pure, the narrower two of those that it lies between, or the last that it passes.
    IntervalType type;
    Fit fit = Fit::Pure;

    friend bool operator==(const IntervalWidth&, const IntervalWidth&) = default;

    /// The next wider type, such as 6:3 after 4:2.
    [[nodiscard]] IntervalType nextType() const {
        return lowestCoincidence(type.semitones).at(type.highPartial + 1);
    }
};

/// Two keys that sound together.
struct HeardInterval {
    Key low;
    /// The partials at which tuners listen to it in this register.
    IntervalType type;
    /// Both are empty for an interval with no beat to listen to, such as a second.
    std::optional<Beat> beat;
    /// With both keys at their aims.
    std::optional<Hertz> planned;
    /// Only for octaves, twelfths and double octaves.
    std::optional<IntervalWidth> width;
    std::optional<IntervalWidth> plannedWidth;

    [[nodiscard]] Key high() const { return low + type.semitones; }
};

/// `note` begins at the later blow, and holds `strings`, which are those of the two keys.
[[nodiscard]] HeardInterval hearInterval(SoundView note, const StringPair& strings, Key low, Key high,
                                         const Aims& aims);

} // namespace railsback
