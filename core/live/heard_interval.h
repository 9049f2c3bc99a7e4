#pragma once

#include "core/live/aims.h"
#include "core/live/beat.h"
#include "core/recognise/string_pair.h"

namespace railsback {

/// How wide an octave, a twelfth or a double octave is, in the trade's terms.
struct IntervalWidth {
    enum class Fit { Pure, Between, Narrower, Wider };

    /// With Pure, the type that is pure. With Between, the narrower of the two types that it lies between. With
    /// Narrower or Wider, the narrowest or the widest type that has a name.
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
    /// The beat rate with both keys at their aims.
    std::optional<Hertz> planned;
    /// Only for octaves, twelfths and double octaves.
    std::optional<IntervalWidth> width;
    std::optional<IntervalWidth> plannedWidth;

    [[nodiscard]] Key high() const { return low + type.semitones; }
};

/// Measures the interval of two keys. `note` begins at the later blow, and `strings` are the two keys' strings.
[[nodiscard]] HeardInterval hearInterval(SoundView note, const StringPair& strings, Key low, Key high,
                                         const Aims& aims);

} // namespace railsback
