#include "core/dsp/sample_loops.h"

#include "core/base/vectorised.h"

#include <Eigen/Core>
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>

namespace railsback {

namespace {

Eigen::Map<const Eigen::ArrayXf> arrayOf(std::span<const float> values) {
    return {values.data(), std::ssize(values)};
}

/// Floats that are not negative sort as their bits do, and a compiler can reorder comparisons of integers.
std::int32_t bitsOf(float value) {
    return std::bit_cast<std::int32_t>(value);
}

} // namespace

float sumOf(std::span<const float> values) {
    // Of a bare array, Eigen's order of adding depends on the address, and so would the last digit.
    return (arrayOf(values) + 0.0F).sum();
}

float sumOfSquares(std::span<const float> values) {
    return arrayOf(values).square().sum();
}

float highestPower(std::span<const float> powers) {
    return arrayOf(powers).maxCoeff();
}

RAILSBACK_VECTORISED float medianPower(std::span<const float> powers) {
    // Bisection: counting the values up to a bound has no branches, and about nine counts find the median.
    const auto wanted = static_cast<int>(powers.size() / 2 + 1);
    std::int32_t low = std::numeric_limits<std::int32_t>::max();
    std::int32_t high = 0;
    for (const float power : powers) {
        low = std::min(low, bitsOf(power));
        high = std::max(high, bitsOf(power));
    }
    while (low < high) {
        const std::int32_t bound = std::midpoint(low, high);
        int count = 0;
        for (const float power : powers) {
            count += bitsOf(power) <= bound ? 1 : 0;
        }
        low = count < wanted ? bound + 1 : count == wanted ? bound : low;
        high = count < wanted ? high : bound;
    }
    // Just the wanted number lie up to `high`, or it is one of several equal values.
    std::int32_t median = 0;
    for (const float power : powers) {
        median = std::max(median, bitsOf(power) & -static_cast<std::int32_t>(bitsOf(power) <= high));
    }
    return std::bit_cast<float>(median);
}

Extremes extremesOf(std::span<const float> samples) {
    return {arrayOf(samples).minCoeff(), arrayOf(samples).maxCoeff()};
}

bool areAllWithin(std::span<const float> samples, float limit) {
    return samples.empty() || arrayOf(samples).abs().maxCoeff<Eigen::PropagateNaN>() < limit;
}

float smallestStepIn(std::span<const float> samples) {
    if (samples.size() < 2) {
        return 1;
    }
    // A step of zero is lifted to 1 by arithmetic, since Eigen does not vectorise a comparison.
    const auto steps = (arrayOf(samples.subspan(1)) - arrayOf(samples.first(samples.size() - 1))).abs();
    return std::min(1.0F, steps.max(1 - (steps * 0x1p120F).min(1)).minCoeff());
}

void applyWindow(std::span<const float> samples, std::span<const float> window, std::span<float> windowed) {
    Eigen::Map<Eigen::ArrayXf>(windowed.data(), std::ssize(window)) =
        arrayOf(samples.first(window.size())) * arrayOf(window);
}

} // namespace railsback
