#pragma once

#include <algorithm>
#include <cmath>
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
