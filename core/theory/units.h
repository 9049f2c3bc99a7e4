#pragma once

#include <cmath>
#include <compare>
#include <numbers>

namespace railsback {

/// A number with a unit. Only like quantities can be added or compared.
template <typename Unit>
struct Quantity {
    double value = 0;

    friend constexpr auto operator<=>(Quantity, Quantity) = default;
    friend constexpr Quantity operator+(Quantity a, Quantity b) { return {a.value + b.value}; }
    friend constexpr Quantity operator-(Quantity a, Quantity b) { return {a.value - b.value}; }
    friend constexpr Quantity operator-(Quantity a) { return {-a.value}; }
    friend constexpr Quantity operator*(Quantity a, double factor) { return {a.value * factor}; }
    friend constexpr Quantity operator/(Quantity a, double divisor) { return {a.value / divisor}; }
    friend constexpr double operator/(Quantity a, Quantity b) { return a.value / b.value; }
    friend constexpr Quantity abs(Quantity a) { return {a.value < 0 ? -a.value : a.value}; }
    constexpr Quantity& operator+=(Quantity other) { return *this = *this + other; }
    constexpr Quantity& operator-=(Quantity other) { return *this = *this - other; }
};

using Hertz = Quantity<struct HertzUnit>;
using Cents = Quantity<struct CentsUnit>;
using Seconds = Quantity<struct SecondsUnit>;
using Decibels = Quantity<struct DecibelsUnit>;

/// The B of a stiff string.
using Inharmonicity = Quantity<struct InharmonicityUnit>;

/// One full turn, in radians.
inline constexpr double turn = 2 * std::numbers::pi;

/// Cents in one unit of ln(frequency).
inline constexpr double centsPerNeper = 1731.2340490667561;

inline Cents interval(Hertz from, Hertz to) {
    return {1200 * std::log2(to / from)};
}

inline double frequencyRatio(Cents width) {
    return std::exp2(width.value / 1200);
}

inline Hertz transposed(Hertz pitch, Cents width) {
    return pitch * frequencyRatio(width);
}

/// Silence maps to -300 dB, so that levels stay finite.
inline Decibels powerLevel(double power) {
    return {10 * std::log10(power > 1e-30 ? power : 1e-30)};
}

inline double powerOf(Decibels level) {
    return std::pow(10.0, level.value / 10);
}

inline double amplitudeOf(Decibels level) {
    return std::pow(10.0, level.value / 20);
}

} // namespace railsback
