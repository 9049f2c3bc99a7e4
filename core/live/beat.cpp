#include "core/live/beat.h"

#include "core/dsp/peaks.h"
#include "core/measure/measure.h"

namespace railsback {

namespace {

/// Empirical: how well a partial's place follows from the others of its key, with and without a stored take.
constexpr Cents recordedDoubt{0.6};
constexpr Cents unrecordedDoubt{1.2};

struct Place {
    Hertz frequency;
    Hertz doubt;
};

/// A key's partials around `number` that the other key does not blur.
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

/// Where a key's partial lies, judging by these others.
std::optional<Place> placeOf(SoundingKey key, int number, std::vector<Partial> others) {
    if (others.empty()) {
        return std::nullopt;
    }
    const StringFit fit = key.fittedTo(std::move(others));
    key.string = fit.string;
    const double doubt =
        std::hypot((key.recorded ? recordedDoubt : unrecordedDoubt).value, fit.pitchUncertainty.value);
    return Place{key.partial(number), key.partial(number) * (doubt / centsPerNeper)};
}

} // namespace

std::optional<Beat> measureBeat(const Spectrum& spectrum, const SoundingKey& lower, const SoundingKey& upper,
                                IntervalType type) {
    const std::optional<Place> low =
        placeOf(lower, type.lowPartial, ownPartialsOf(spectrum, lower, type.lowPartial, upper));
    const bool hidden = type.lowPartial % type.highPartial == 0;
    const std::optional<Place> high = placeOf(upper, type.highPartial,
                                              hidden ? hiddenPartialsIn(spectrum, lower, upper)
                                                     : ownPartialsOf(spectrum, upper, type.highPartial, lower));
    if (!low || !high) {
        return std::nullopt;
    }
    // A quick beat shows as two lines, which are read directly. A slow one is known only from the other
    // partials.
    if (const Hertz half = abs(high->frequency - low->frequency) / 2; half > spectrum.resolution * 3) {
        const Hertz reach = std::min(half, spectrum.resolution * 3 + low->frequency * 0.004);
        const auto isHeard = [&](const Place& place) {
            return strongestPeakNear(spectrum, place.frequency, reach * 0.7, Decibels{15}).has_value();
        };
        if (isHeard(*low) && isHeard(*high)) {
            const Cluster under = clusterAround(spectrum, low->frequency, reach);
            const Cluster above = clusterAround(spectrum, high->frequency, reach);
            return Beat{above.centroid - under.centroid,
                        Hertz{std::hypot(under.spread.value / 2, above.spread.value / 2, 0.05)}};
        }
    }
    return Beat{high->frequency - low->frequency, Hertz{std::hypot(low->doubt.value, high->doubt.value)}};
}

} // namespace railsback
