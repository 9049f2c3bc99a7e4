#pragma once

#include <algorithm>
#include <array>

namespace railsback {

/// An interval, heard where partial `lowPartial` of its lower key meets `highPartial` of its upper.
struct IntervalType {
    int semitones = 12;
    int lowPartial = 2;
    int highPartial = 1;

    friend bool operator==(const IntervalType&, const IntervalType&) = default;

    /// The same interval at a higher pair of coinciding partials: order 3 of the 2:1 octave is 6:3.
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

/// Whether tuners play this interval to check one key against the other: thirds, the fourth and the fifth,
/// sixths, the octave, tenths, the twelfth, the double octave and the seventeenth.
[[nodiscard]] inline bool isCheckInterval(int semitones) {
    static constexpr std::array used{3, 4, 5, 7, 8, 9, 12, 15, 16, 19, 24, 28};
    return std::ranges::find(used, semitones) != used.end();
}

} // namespace railsback
