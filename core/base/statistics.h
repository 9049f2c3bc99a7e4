#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace railsback {

/// The value with `fraction` of the others below it. There must be at least one.
template <typename T>
[[nodiscard]] T quantile(std::vector<T> values, double fraction) {
    const auto nth = values.begin() + std::lround(fraction * static_cast<double>(values.size() - 1));
    std::nth_element(values.begin(), nth, values.end());
    return *nth;
}

template <typename T>
[[nodiscard]] T median(std::vector<T> values) {
    return quantile(std::move(values), 0.5);
}

/// A normal distribution's standard deviation over its median absolute deviation.
inline constexpr double deviationPerMedian = 1.48;

struct Weighed {
    double value = 0;
    double weight = 0;
};

/// The value with half the weight below it. There must be at least one.
[[nodiscard]] inline double weightedMedian(std::vector<Weighed> values) {
    std::ranges::sort(values, std::less{}, &Weighed::value);
    double left = 0;
    for (const Weighed& each : values) {
        left += each.weight / 2;
    }
    for (const Weighed& each : values) {
        left -= each.weight;
        if (left <= 0) {
            return each.value;
        }
    }
    return values.back().value;
}

[[nodiscard]] constexpr double square(double value) {
    return value * value;
}

/// The density of Student's t distribution: a bell of about that width, whose tails allow for outliers, the
/// more the fewer its degrees of freedom. The peak is a series that holds to a hundredth from three of them up.
[[nodiscard]] inline double studentDensity(double value, double scale, int degreesOfFreedom = 3) {
    const double peak = (1 - 0.25 / degreesOfFreedom) / std::sqrt(2 * std::numbers::pi);
    return peak / scale * std::pow(1 + square(value / scale) / degreesOfFreedom, -(degreesOfFreedom + 1) / 2.0);
}

/// As std::clamp(), for limits in either order.
template <typename T>
[[nodiscard]] constexpr T nearestBetween(T one, T other, T value) {
    return std::clamp(value, std::min(one, other), std::max(one, other));
}

/// 0 up to `from`, 1 from `to` on, and a straight line between.
[[nodiscard]] constexpr double ramp(double value, double from, double to) {
    return std::clamp((value - from) / (to - from), 0.0, 1.0);
}

[[nodiscard]] inline double rootMeanSquare(const std::vector<double>& values) {
    double sum = 0;
    for (const double value : values) {
        sum += value * value;
    }
    return values.empty() ? 0 : std::sqrt(sum / static_cast<double>(values.size()));
}

} // namespace railsback
