#include "core/live/beat.h"

#include "core/dsp/peaks.h"
#include "core/measure/measure.h"
#include "core/measure/string_fit.h"

namespace railsback {

namespace {

struct Place {
    Hertz frequency;
    Hertz doubt;
};

/// Where a partial lies, judging by those of the string's others that the other string does not blur.
std::optional<Place> placeOf(const Spectrum& spectrum, const BeatingPartial& beating,
                             const StiffString& other) {
    const std::optional<Measurement> measured = measurePartials(spectrum, beating.string);
    std::vector<Partial> own = measured ? measured->partials : std::vector<Partial>();
    std::erase_if(own, [&](const Partial& partial) {
        return partial.number > 2 * beating.number + 3 ||
               other.distanceToNearestPartial(partial.frequency) <
                   spectrum.resolution * 4 + partial.frequency * 0.02;
    });
    if (own.empty()) {
        return std::nullopt;
    }
    // The soundboard moves each partial off the law. A recorded key tells by how much.
    const auto displacementOf = [&](int number) {
        return beating.recorded ? beating.recorded->aboveFirst(number) - beating.recorded->byLaw(number)
                                : Cents{};
    };
    for (Partial& partial : own) {
        partial.frequency = transposed(partial.frequency, -displacementOf(partial.number));
    }
    const StiffString string = fitString(own, beating.string).string;
    const Hertz frequency = transposed(string.partial(beating.number), displacementOf(beating.number));
    return Place{frequency, frequency * ((beating.recorded ? 0.6 : 1.2) / centsPerNeper)};
}

} // namespace

std::optional<Beat> measureBeat(SoundView note, const BeatingPartial& lowKey, const BeatingPartial& highKey) {
    const Spectrum spectrum = measuringSpectrum(note, lowKey.string.firstPartial);
    const std::optional<Place> low = placeOf(spectrum, lowKey, highKey.string);
    const std::optional<Place> high = placeOf(spectrum, highKey, lowKey.string);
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
            const Cluster lower = clusterAround(spectrum, low->frequency, reach);
            const Cluster upper = clusterAround(spectrum, high->frequency, reach);
            return Beat{upper.centroid - lower.centroid,
                        Hertz{std::hypot(lower.spread.value / 2, upper.spread.value / 2, 0.05)}};
        }
    }
    return Beat{high->frequency - low->frequency, Hertz{std::hypot(low->doubt.value, high->doubt.value)}};
}

} // namespace railsback
