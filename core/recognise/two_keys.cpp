#include "core/recognise/two_keys.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/recognise/hear.h"
#include "core/recognise/salience.h"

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

/// The loudest of a string's first partials that is not also the other's.
Decibels ownLevelOf(const Spectrum& spectrum, const StiffString& string, const StiffString& other) {
    Decibels loudest = powerLevel(0);
    for (int number = 1; number <= 4; ++number) {
        const Hertz partial = string.partial(number);
        const std::optional<Peak> peak =
            strongestPeakNear(spectrum, partial, spectrum.resolution + partial * 0.003, Decibels{15});
        if (peak && other.distanceToNearestPartial(partial) > spectrum.resolution * 2 + partial * 0.012) {
            loudest = std::max(loudest, peak->level);
        }
    }
    return loudest;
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

} // namespace railsback
