#pragma once

#include <span>

/// The loops that run over every sample or bin, vectorised. They stand here so that their callers need not
/// include Eigen.
namespace railsback {

[[nodiscard]] float sumOf(std::span<const float> values);
[[nodiscard]] float sumOfSquares(std::span<const float> values);
/// There must be at least one, and none may be negative.
[[nodiscard]] float highestPower(std::span<const float> powers);
/// The same value as median() gives, many times faster. There must be at least one, and none may be negative.
[[nodiscard]] float medianPower(std::span<const float> powers);
struct Extremes {
    float lowest = 0;
    float highest = 0;
};
/// There must be at least one.
[[nodiscard]] Extremes extremesOf(std::span<const float> samples);
/// False also if one is not a number.
[[nodiscard]] bool areAllWithin(std::span<const float> samples, float limit);
/// The smallest change from one sample to the next that is not zero; at most 1.
[[nodiscard]] float smallestStepIn(std::span<const float> samples);
/// Multiplies the samples by the window, which says how many there are.
void applyWindow(std::span<const float> samples, std::span<const float> window, std::span<float> windowed);

} // namespace railsback
