#pragma once

#include "core/theory/units.h"

// What is defined here is called for each of the thousands of strings that a search tries.
namespace railsback {

/// A partial's frequency over that of the harmonic of the same number.
[[nodiscard]] inline double stiffening(Inharmonicity inharmonicity, int number) {
    return std::sqrt((1 + inharmonicity.value * number * number) / (1 + inharmonicity.value));
}

/// A string whose partial n lies at f1 · n · sqrt((1 + B n²) / (1 + B)).
struct StiffString {
    Hertz firstPartial;
    Inharmonicity inharmonicity;

    [[nodiscard]] Hertz partial(int number) const {
        return firstPartial * (number * stiffening(inharmonicity, number));
    }
    /// The inverse of partial(), with its fraction.
    [[nodiscard]] double partialNumberAt(Hertz frequency) const {
        const double ratio = frequency / firstPartial;
        const double squared = ratio * ratio * (1 + inharmonicity.value);
        // The root of B n⁴ + n² = squared, in a form that does not divide by B, which may be zero.
        return std::sqrt(2 * squared / (1 + std::sqrt(1 + 4 * inharmonicity.value * squared)));
    }
    [[nodiscard]] Hertz distanceToNearestPartial(Hertz frequency) const;
};

/// The string of that stiffness whose partial `number` lies at `frequency`.
[[nodiscard]] inline StiffString stringThrough(int number, Hertz frequency, Inharmonicity inharmonicity) {
    return {frequency / (number * stiffening(inharmonicity, number)), inharmonicity};
}

/// How far a partial lies above the harmonic of the same number.
[[nodiscard]] Cents partialSharpness(Inharmonicity inharmonicity, int number);

/// The B that puts two partials where they are. Negative if they are closer than harmonics.
[[nodiscard]] inline Inharmonicity inharmonicityFromTwoPartials(int lowNumber, Hertz low, int highNumber,
                                                                Hertz high) {
    const double ratio = (high / highNumber) / (low / lowNumber);
    const double squared = ratio * ratio;
    return {(squared - 1) / (highNumber * highNumber - squared * lowNumber * lowNumber)};
}

} // namespace railsback
