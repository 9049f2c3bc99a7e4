#include "core/music/stiff_string.h"

#include <algorithm>

namespace railsback {

namespace {
double stiffening(Inharmonicity inharmonicity, int number) {
    return std::sqrt((1 + inharmonicity.value * number * number) / (1 + inharmonicity.value));
}
} // namespace

Hertz StiffString::partial(int number) const {
    return firstPartial * (number * stiffening(inharmonicity, number));
}

double StiffString::partialNumberAt(Hertz frequency) const {
    const double ratio = frequency / firstPartial;
    const double square = ratio * ratio * (1 + inharmonicity.value);
    // The root of B n⁴ + n² = square, in a form that does not divide by B, which may be zero.
    return std::sqrt(2 * square / (1 + std::sqrt(1 + 4 * inharmonicity.value * square)));
}

Hertz StiffString::distanceToNearestPartial(Hertz frequency) const {
    return abs(frequency - partial(std::max(1, static_cast<int>(std::lround(partialNumberAt(frequency))))));
}

StiffString stringThrough(int number, Hertz frequency, Inharmonicity inharmonicity) {
    return {frequency / StiffString{Hertz{1}, inharmonicity}.partial(number).value, inharmonicity};
}

Cents partialSharpness(Inharmonicity inharmonicity, int number) {
    return {1200 * std::log2(stiffening(inharmonicity, number))};
}

Inharmonicity inharmonicityFromTwoPartials(int lowNumber, Hertz low, int highNumber, Hertz high) {
    const double ratio = (high / highNumber) / (low / lowNumber);
    const double square = ratio * ratio;
    return {(square - 1) / (highNumber * highNumber - square * lowNumber * lowNumber)};
}

} // namespace railsback
