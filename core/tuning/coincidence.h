#pragma once

#include "core/scale/scale.h"

namespace railsback {

/// An interval, heard where partial `lowPartial` of its lower key meets `highPartial` of its upper.
struct IntervalType {
    int semitones = 12;
    int lowPartial = 2;
    int highPartial = 1;

    friend bool operator==(const IntervalType&, const IntervalType&) = default;

    /// The same interval at a higher coincidence: 6:3 is the third of 2:1.
    [[nodiscard]] constexpr IntervalType at(int order) const {
        return {semitones, lowPartial * order, highPartial * order};
    }
};

namespace intervals {
inline constexpr IntervalType majorThird{4, 5, 4};
inline constexpr IntervalType fourth{5, 4, 3};
inline constexpr IntervalType fifth{7, 3, 2};
inline constexpr IntervalType majorSixth{9, 5, 3};
inline constexpr IntervalType octave{12, 2, 1};
inline constexpr IntervalType tenth{16, 5, 2};
inline constexpr IntervalType twelfth{19, 3, 1};
inline constexpr IntervalType doubleOctave{24, 4, 1};
inline constexpr IntervalType seventeenth{28, 5, 1};
} // namespace intervals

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
