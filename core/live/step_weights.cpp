#include "core/live/step_weights.h"

#include "core/base/statistics.h"
#include "core/base/vectorised.h"
#include "core/recognise/partial_changes.h"

namespace railsback {

namespace {

/// Empirical: even a step with a perfectly steady level has a variance, in cents squared. It is this many times
/// the square of the note's spread, within the two limits. So a string that does not waver has larger weights,
/// and is followed sooner.
constexpr double baseVariancePerSpread = 3;
constexpr double leastBaseVariance = 0.07;
constexpr double mostBaseVariance = 0.6;
/// The half-widths of three moving averages, in hops. The mean change of level over this one is the note's
/// decay.
constexpr int decayReach = 40;
/// The variance about that decay, over this one, is the wobble that beats and echoes cause.
constexpr int wobbleReach = 3;
/// A power below its mean over this one is the null of a beat.
constexpr int dipReach = 55;
/// Half a period of a ceiling fan's wobble, and the factor by which it typically changes the power.
constexpr int fanReach = 10;
constexpr float fanDepth = 1.6F;
/// The windows overlap, so only a share of the phase noise changes from one hop to the next. That share is this
/// factor times (hop / window)².
constexpr double freshNoiseFactor = 7.5;
/// A step's weight rises from nothing to full between these signal-to-noise ratios.
constexpr Decibels faintestFollowed{10};
constexpr Decibels clearlyFollowed{16};
/// This far under the loudest partial, the window's side lobes and rounding are all that is left.
constexpr Decibels deepestFollowed{-75};

/// A moving average over `reach` values to either side.
RAILSBACK_VECTORISED std::vector<float> smoothed(const std::vector<float>& values, int reach) {
    const int count = static_cast<int>(values.size());
    // The running sum, which stands still for `reach` places beyond either end.
    std::vector<double> sums(count + 2 * reach + 1);
    double sum = 0;
    for (int i = 0; i < count; ++i) {
        sum += values[i];
        sums[reach + i + 1] = sum;
    }
    std::fill(sums.end() - reach, sums.end(), sum);
    std::vector<float> means(count);
    for (int i = 0; i < count; ++i) {
        const int covered = std::min(count, i + reach + 1) - std::max(0, i - reach);
        means[i] = static_cast<float>((sums[i + 2 * reach + 1] - sums[i]) / covered);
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

RAILSBACK_VECTORISED std::vector<float> withoutFanWobble(std::vector<float> powers) {
    const std::vector<float> means = smoothed(powers, fanReach);
    for (std::size_t i = 0; i < powers.size(); ++i) {
        powers[i] = std::clamp(means[i], powers[i] / fanDepth, powers[i] * fanDepth);
    }
    return powers;
}

RAILSBACK_VECTORISED std::vector<float> weightsOf(const PartialTrack& track, Cents spread, double loudest) {
    std::vector<float> wobble = seriesOf(track, &PartialStep::levelChange);
    const std::vector<float> decay = smoothed(wobble, decayReach);
    for (std::size_t i = 0; i < wobble.size(); ++i) {
        wobble[i] = (wobble[i] - decay[i]) * (wobble[i] - decay[i]);
    }
    wobble = smoothed(wobble, wobbleReach);
    const std::vector<float> usualPower = smoothed(seriesOf(track, &PartialStep::power), dipReach);

    const std::vector<float> levelled = withoutFanWobble(seriesOf(track, &PartialStep::power));
    const double baseVariance =
        std::clamp(baseVariancePerSpread * square(spread.value), leastBaseVariance, mostBaseVariance);
    const double freshNoise = freshNoiseFactor * square(liveHop / partingWindow(track.place / track.number));
    const double noiseVarianceAt0dB =
        freshNoise * square(centsPerNeper / (turn * liveHop.value * track.place.value));
    const double least = powerOf(faintestFollowed);
    const double clear = powerOf(clearlyFollowed);
    const double leastNoise = loudest * powerOf(deepestFollowed) / least + 1e-30;
    std::vector<float> weights(wobble.size());
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const PartialStep& step = track.steps[i];
        const double variance =
            baseVariance + wobble[i] + noiseVarianceAt0dB * step.noise / (step.power + 1e-30);
        weights[i] = static_cast<float>(ramp(step.power / (step.noise + leastNoise), least, clear) *
                                        std::min(1.0, levelled[i] / (usualPower[i] + 1e-30)) / variance);
    }
    return weights;
}

std::optional<Cents> spreadOf(const PartialTrack& track, std::span<const float> weights) {
    double amplitudes = 0;
    double levelChanges = 0;
    double squares = 0;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        const PartialStep& step = track.steps[i];
        const double amplitude = weights[i] > 0 ? std::sqrt(step.power) : 0;
        amplitudes += amplitude;
        levelChanges += amplitude * step.levelChange;
        squares += amplitude * square(step.levelChange);
    }
    return amplitudes > 0
               ? std::optional(
                     Cents{std::sqrt(std::max(0.0, squares / amplitudes - square(levelChanges / amplitudes)))})
               : std::nullopt;
}

std::optional<Cents> robustSpreadOf(const PartialTrack& track, std::span<const float> weights) {
    std::vector<float> levelChanges;
    for (std::size_t i = 0; i < weights.size(); ++i) {
        if (weights[i] > 0) {
            levelChanges.push_back(track.steps[i].levelChange);
        }
    }
    if (levelChanges.empty()) {
        return std::nullopt;
    }
    const float decay = median(levelChanges);
    std::ranges::transform(levelChanges, levelChanges.begin(),
                           [&](float levelChange) { return std::abs(levelChange - decay); });
    return Cents{deviationPerMedian * median(std::move(levelChanges))};
}

} // namespace railsback
