#include "core/live/step_weights.h"

#include "core/base/statistics.h"
#include "core/recognise/partial_changes.h"

namespace railsback {

namespace {

/// Empirical: the variance, in cents, of a step that seems perfectly calm is this many times the square of the
/// note's spread, within these limits. A string that does not waver is believed more, and so followed sooner.
constexpr double calmPerSpread = 3;
constexpr double leastCalmVariance = 0.07;
constexpr double mostCalmVariance = 0.6;
/// In hops, to either side. The swell's mean is the note's decay, and its scatter about that mean the wobble.
/// A power under its own mean is the null of a beat.
constexpr int decayReach = 40;
constexpr int wobbleReach = 3;
constexpr int dipReach = 55;
/// The windows overlap, so only a share of the noise in the phase changes from one hop to the next: this factor
/// times the square of the hop's share of the window.
constexpr double freshNoiseFactor = 7.5;
/// A partial counts from the first signal-to-noise ratio on, and fully from the second.
constexpr Decibels faintestFollowed{10};
constexpr Decibels clearlyFollowed{16};
/// This far under the loudest partial, the window's side lobes and rounding are all that is left.
constexpr Decibels deepestFollowed{-75};

/// Each value's mean with those within `reach` of it.
std::vector<float> smoothed(const std::vector<float>& values, int reach) {
    const int count = static_cast<int>(values.size());
    std::vector<double> sums(count + 1);
    for (int i = 0; i < count; ++i) {
        sums[i + 1] = sums[i] + values[i];
    }
    std::vector<float> means(count);
    for (int i = 0; i < count; ++i) {
        const int from = std::max(0, i - reach);
        const int to = std::min(count, i + reach + 1);
        means[i] = static_cast<float>((sums[to] - sums[from]) / (to - from));
    }
    return means;
}

template <typename Field>
std::vector<float> seriesOf(const PartialTrack& track, Field field) {
    std::vector<float> series(track.steps.size());
    std::ranges::transform(track.steps, series.begin(), field);
    return series;
}

} // namespace

std::vector<float> weightsOf(const PartialTrack& track, Cents spread, double loudest) {
    std::vector<float> wobble = seriesOf(track, &PartialStep::swell);
    const std::vector<float> decay = smoothed(wobble, decayReach);
    for (std::size_t i = 0; i < wobble.size(); ++i) {
        wobble[i] = (wobble[i] - decay[i]) * (wobble[i] - decay[i]);
    }
    wobble = smoothed(wobble, wobbleReach);
    const std::vector<float> usualPower = smoothed(seriesOf(track, &PartialStep::power), dipReach);

    const double calm = std::clamp(calmPerSpread * square(spread.value), leastCalmVariance, mostCalmVariance);
    const double freshNoise = freshNoiseFactor * square(liveHop / partingWindow(track.place / track.number));
    const double hissAtUnity = freshNoise * square(centsPerNeper / (turn * liveHop.value * track.place.value));
    const double least = powerOf(faintestFollowed);
    const double clear = powerOf(clearlyFollowed);
    const double leastNoise = loudest * powerOf(deepestFollowed) / least + 1e-30;
    std::vector<float> weights(wobble.size());
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const PartialStep& step = track.steps[i];
        const double variance = calm + wobble[i] + hissAtUnity * step.noise / (step.power + 1e-30);
        weights[i] = static_cast<float>(ramp(step.power / (step.noise + leastNoise), least, clear) *
                                        std::min(1.0, step.power / (usualPower[i] + 1e-30)) / variance);
    }
    return weights;
}

std::optional<Cents> spreadOf(const PartialTrack& track, std::span<const float> weights) {
    double amplitudes = 0;
    double swells = 0;
    double squares = 0;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const PartialStep& step = track.steps[i];
        const double amplitude = weights[i] > 0 ? std::sqrt(step.power) : 0;
        amplitudes += amplitude;
        swells += amplitude * step.swell;
        squares += amplitude * square(step.swell);
    }
    return amplitudes > 0 ? std::optional(Cents{
                                std::sqrt(std::max(0.0, squares / amplitudes - square(swells / amplitudes)))})
                          : std::nullopt;
}

std::optional<Cents> lastingSpreadOf(const PartialTrack& track, std::span<const float> weights) {
    std::vector<float> swells;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        if (weights[i] > 0) {
            swells.push_back(track.steps[i].swell);
        }
    }
    if (swells.empty()) {
        return std::nullopt;
    }
    const float decay = median(swells);
    std::ranges::transform(swells, swells.begin(), [&](float swell) { return std::abs(swell - decay); });
    return Cents{deviationPerMedian * median(std::move(swells))};
}

} // namespace railsback
