#pragma once

#include "core/scale/scale.h"
#include "core/theory/intervals.h"

namespace railsback {

/// The lowest partials that meet in the just interval, with 7:5 for the tritone and 7:4 for the minor seventh.
[[nodiscard]] IntervalType lowestCoincidence(int semitones);

/// By how much the upper key's offset must exceed the lower's for the two partials to meet.
[[nodiscard]] Cents stretchForPure(const Scale& scale, Key low, IntervalType type);

/// The same by B alone, without the scatter of single partials.
[[nodiscard]] Cents stretchForPureByLaw(const Scale& scale, Key low, IntervalType type);

/// Two partials that both sound, and nearly meet.
struct Coincidence {
    Cents stretchForPure;
    /// Its share in the interval's sound, by the A-weighted amplitude of the weaker partial.
    double share = 0;
};

/// The interval's coincidences among the upper key's first six partials. Their shares add up to 1.
[[nodiscard]] std::vector<Coincidence> audibleCoincidences(const Scale& scale, Key low, IntervalType type);

} // namespace railsback
