#include "core/analysis/two_keys.h"

#include "core/analysis/hear.h"
#include "core/analysis/measure.h"
#include "core/analysis/salience.h"
#include "core/analysis/string_fit.h"
#include "core/dsp/peaks.h"
#include "core/dsp/statistics.h"

namespace railsback {

namespace {

/// The hammers' thump is left out.
constexpr Seconds thump{0.03};
constexpr Seconds namingTime{0.55};
constexpr Hertz highestNamed{10000};
/// Just over a seventeenth, the widest that tuners use.
constexpr Cents widestInterval{2900};
/// Against the loudest partial. Anything fainter is a string in sympathy.
constexpr Decibels faintestKey{-22};
/// The same, where nothing else speaks for a second key.
constexpr Decibels faintestUpperKey{-17};

Hertz distanceToPartialOf(const StiffString& string, Hertz frequency) {
    return abs(frequency -
               string.partial(std::max(1, static_cast<int>(std::lround(string.partialNumberAt(frequency))))));
}

/// The loudest of a string's first partials that is not also the other's.
Decibels ownLevelOf(const Spectrum& spectrum, const StiffString& string, const StiffString& other) {
    Decibels loudest = powerLevel(0);
    for (int number = 1; number <= 4; ++number) {
        const Hertz partial = string.partial(number);
        const std::optional<Peak> peak =
            strongestPeakNear(spectrum, partial, spectrum.resolution + partial * 0.003, Decibels{15});
        if (peak && distanceToPartialOf(other, partial) > spectrum.resolution * 2 + partial * 0.012) {
            loudest = std::max(loudest, peak->level);
        }
    }
    return loudest;
}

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
               distanceToPartialOf(other, partial.frequency) <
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

std::optional<StringPair> findTwoStrings(SoundView note, SoundView before) {
    Spectrum spectrum = powerSpectrum(note.part(thump, namingTime), highestNamed);
    estimateStochasticFloor(spectrum);
    std::vector<WeighedPeak> peaks = flattenedPeaks(spectrum);
    if (before.duration() >= Seconds{0.15}) {
        // A hum, or a key that rang already, was not struck now.
        const Spectrum earlier = powerSpectrum(before.part(before.duration() - namingTime), highestNamed);
        std::erase_if(peaks, [&](const WeighedPeak& peak) {
            const std::optional<Peak> old =
                strongestPeakNear(earlier, peak.frequency, earlier.resolution, Decibels{10});
            return old && powerLevel(spectrum.power[spectrum.binAt(peak.frequency)]) < old->level;
        });
    }
    const std::vector<Voice> voices = voicesByDeviation(spectrum, peaks, 2, {Hertz{26}, Hertz{4400}});
    if (voices.size() < 2) {
        return std::nullopt;
    }
    StringPair strings{voices[0].string, voices[1].string};
    std::ranges::sort(strings, std::less{}, &StiffString::firstPartial);
    const Decibels weaker =
        std::min(ownLevelOf(spectrum, strings[0], strings[1]), ownLevelOf(spectrum, strings[1], strings[0])) -
        powerLevel(std::ranges::max(spectrum.power));
    if (weaker < faintestKey || interval(strings[0].firstPartial, strings[1].firstPartial) > widestInterval) {
        return std::nullopt;
    }
    // A bottom note's partials, or a top note's thump, can pass for two keys too, so the recogniser must agree:
    // it hears two strings itself, or it hears the lower one, as under a tenth.
    const Impression heard = impressionOf(note, before);
    const bool hearsTheLower =
        heard.string && abs(interval(heard.string->firstPartial, strings[0].firstPartial)) < Cents{30};
    return heard.twoKeys || (weaker > faintestUpperKey && hearsTheLower) ? std::optional(strings)
                                                                         : std::nullopt;
}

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
