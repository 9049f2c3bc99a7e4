#include "core/live/beat.h"

#include "core/dsp/peaks.h"
#include "core/measure/measure.h"

namespace railsback {

namespace {

/// Empirical: how well a partial's frequency can be predicted from its key's other partials, with and without a
/// stored recording.
constexpr Cents recordedPredictionError{0.6};
constexpr Cents unrecordedPredictionError{1.2};

struct PredictedPartial {
    Hertz frequency;
    Hertz uncertainty;
};

/// The key's partials, up to a little beyond twice `number`, that lie clear of the other key's.
std::vector<Partial> ownPartialsOf(const Spectrum& spectrum, const SoundingKey& key, int number,
                                   const SoundingKey& other) {
    const std::optional<Measurement> measured = measurePartials(spectrum, key.string);
    std::vector<Partial> own = measured ? measured->partials : std::vector<Partial>();
    std::erase_if(own, [&](const Partial& partial) {
        return partial.number > 2 * number + 3 || other.string.distanceToNearestPartial(partial.frequency) <
                                                      spectrum.resolution * 4 + partial.frequency * 0.02;
    });
    return own;
}

/// Predicts partial `number` of a key from its `others`.
std::optional<PredictedPartial> predictPartial(SoundingKey key, int number, std::vector<Partial> others) {
    if (others.empty()) {
        return std::nullopt;
    }
    const StringFit fit = key.fittedTo(std::move(others));
    key.string = fit.string;
    const double uncertainty = std::hypot(
        (key.recorded ? recordedPredictionError : unrecordedPredictionError).value, fit.pitchUncertainty.value);
    return PredictedPartial{key.partial(number), key.partial(number) * (uncertainty / centsPerNeper)};
}

} // namespace

std::optional<Beat> measureBeat(const Spectrum& spectrum, const SoundingKey& lower, const SoundingKey& upper,
                                IntervalType type) {
    const std::optional<PredictedPartial> low =
        predictPartial(lower, type.lowPartial, ownPartialsOf(spectrum, lower, type.lowPartial, upper));
    const bool hidden = type.lowPartial % type.highPartial == 0;
    const std::optional<PredictedPartial> high =
        predictPartial(upper, type.highPartial,
                       hidden ? hiddenPartialsIn(spectrum, lower, upper)
                              : ownPartialsOf(spectrum, upper, type.highPartial, lower));
    if (!low || !high) {
        return std::nullopt;
    }
    // A quick beat shows as two resolved lines, which are read directly. A slow one is known only from the two
    // predictions.
    if (const Hertz half = abs(high->frequency - low->frequency) / 2; half > spectrum.resolution * 3) {
        const Hertz reach = std::min(half, spectrum.resolution * 3 + low->frequency * 0.004);
        const auto isHeard = [&](const PredictedPartial& predicted) {
            return strongestPeakNear(spectrum, predicted.frequency, reach * 0.7, Decibels{15}).has_value();
        };
        if (isHeard(*low) && isHeard(*high)) {
            const Cluster under = clusterAround(spectrum, low->frequency, reach);
            const Cluster above = clusterAround(spectrum, high->frequency, reach);
            return Beat{above.centroid - under.centroid,
                        Hertz{std::hypot(under.spread.value / 2, above.spread.value / 2, 0.05)}};
        }
    }
    return Beat{high->frequency - low->frequency,
                Hertz{std::hypot(low->uncertainty.value, high->uncertainty.value)}};
}

} // namespace railsback
