#include "core/theory/typical_piano.h"

#include <algorithm>

namespace railsback::typical {

namespace {
double bassTerm(double position) {
    return std::exp(-0.089 * position - 6.0);
}
} // namespace

Inharmonicity inharmonicity(double position) {
    return {bassTerm(position) + std::exp(0.0926 * position - 13.64)};
}

double bassShare(double position) {
    return bassTerm(position) / inharmonicity(position).value;
}

double inharmonicityLeeway(double position) {
    return std::lerp(10.0, 3.0, std::clamp((position - 50) / 20, 0.0, 1.0));
}

Cents stretch(double position) {
    const double fromMiddle = (position - 64) / 44;
    return {25 * fromMiddle * fromMiddle * fromMiddle};
}

Decibels partialLevel(double position, int number) {
    const double first = 440 * std::exp2((position - 69) / 12);
    // The soundboard radiates little below 120 Hz; the hammer's felt and the decay weaken the high partials.
    const auto level = [first](double n) {
        const double frequency = first * n;
        return -20 * std::log10(1 + std::pow(120 / frequency, 2)) - 8 * std::log10(n) -
               30 * std::log10(1 + std::pow(frequency / 1200, 2));
    };
    double loudest = level(1);
    for (int n = 2; first * n < 400; ++n) {
        loudest = std::max(loudest, level(n));
    }
    return {level(number) - loudest};
}

} // namespace railsback::typical
