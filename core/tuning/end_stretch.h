#pragma once

#include "core/base/statistics.h"
#include "core/theory/key.h"

namespace railsback {

/// More than the 13 cents by which two tuners' lowest octaves were seen to differ.
inline constexpr Cents largestEndStretch{20};

/// A taste for more or less stretch at the ends of the keyboard. It leaves F3 to C5 alone, and grows outwards
/// with the square of the distance, so that the curve gets no corner.
struct EndStretch {
    /// How much flatter A0 becomes, and how much sharper C8. Below zero there is less stretch.
    Cents bass;
    Cents treble;

    friend bool operator==(const EndStretch&, const EndStretch&) = default;

    [[nodiscard]] Cents offsetOf(Key key) const {
        constexpr Compass untouched{Key{53}, Key{72}};
        const double down = 1.0 * std::max(0, untouched.lowest - key) / (untouched.lowest - keys::A0);
        const double up = 1.0 * std::max(0, key - untouched.highest) / (keys::C8 - untouched.highest);
        return treble * square(up) - bass * square(down);
    }
};

} // namespace railsback
