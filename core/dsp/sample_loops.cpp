#include "core/dsp/sample_loops.h"

#include "core/base/vectorised.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>

namespace railsback {

namespace {

/// A sum is kept as this many separate ones, since a compiler may not reorder additions itself.
constexpr std::size_t partialSums = 32;

/// Floats that are not negative sort as their bits do, and a compiler can reorder comparisons of integers.
std::int32_t bitsOf(float value) {
    return std::bit_cast<std::int32_t>(value);
}

template <typename Term>
[[gnu::always_inline]] inline float sumOfTerms(std::span<const float> values, Term termOf) {
    std::array<float, partialSums> sums{};
    for (; values.size() >= partialSums; values = values.subspan(partialSums)) {
        for (std::size_t i = 0; i < partialSums; ++i) {
            sums[i] += termOf(values[i]);
        }
    }
    return std::reduce(sums.begin(), sums.end()) +
           std::transform_reduce(values.begin(), values.end(), 0.0F, std::plus{}, termOf);
}

} // namespace

RAILSBACK_VECTORISED float sumOf(std::span<const float> values) {
    return sumOfTerms(values, [](float value) { return value; });
}

RAILSBACK_VECTORISED float sumOfSquares(std::span<const float> values) {
    return sumOfTerms(values, [](float value) { return value * value; });
}

RAILSBACK_VECTORISED float highestPower(std::span<const float> powers) {
    std::int32_t highest = 0;
    for (const float power : powers) {
        highest = std::max(highest, bitsOf(power));
    }
    return std::bit_cast<float>(highest);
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

RAILSBACK_VECTORISED Extremes extremesOf(std::span<const float> samples) {
    // With all but their sign bit flipped, negative floats sort as integers too. Flipping again undoes it.
    const auto flipped = [](std::int32_t bits) {
        return bits < 0 ? bits ^ std::numeric_limits<std::int32_t>::max() : bits;
    };
    std::int32_t lowest = std::numeric_limits<std::int32_t>::max();
    std::int32_t highest = std::numeric_limits<std::int32_t>::min();
    for (const float sample : samples) {
        const std::int32_t rank = flipped(bitsOf(sample));
        lowest = std::min(lowest, rank);
        highest = std::max(highest, rank);
    }
    return {std::bit_cast<float>(flipped(lowest)), std::bit_cast<float>(flipped(highest))};
}

RAILSBACK_VECTORISED bool areAllWithin(std::span<const float> samples, float limit) {
    int outside = 0;
    for (const float sample : samples) {
        outside |= std::abs(sample) < limit ? 0 : 1;
    }
    return outside == 0;
}

RAILSBACK_VECTORISED float smallestStepIn(std::span<const float> samples) {
    // One less than the bits of zero wraps round to the largest number, so zero never wins.
    auto smallest = static_cast<std::uint32_t>(bitsOf(1)) - 1;
    for (std::size_t i = 1; i < samples.size(); ++i) {
        smallest =
            std::min(smallest, static_cast<std::uint32_t>(bitsOf(std::abs(samples[i] - samples[i - 1]))) - 1);
    }
    return std::bit_cast<float>(smallest + 1);
}

RAILSBACK_VECTORISED void applyWindow(std::span<const float> samples, std::span<const float> window,
                                      std::span<float> windowed) {
    for (std::size_t i = 0; i < window.size(); ++i) {
        windowed[i] = samples[i] * window[i];
    }
}

} // namespace railsback
