#include "core/measure/measure.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/dsp/sample_loops.h"
#include "core/measure/string_fit.h"
#include "core/theory/key.h"
#include "core/theory/typical_piano.h"

#include <array>

namespace railsback {

namespace {

/// The highest partial of the stiffest string lies this far above its harmonic.
constexpr double mostStiffening = 2.2;
constexpr Hertz highestMeasured{16000};
/// Each fit reaches further up than the one before.
constexpr std::array partialsPerPass{14, 22, highestPartial, highestPartial};

/// The figures from here on are empirical, from four recordings of three pianos and from synthetic notes.
/// About as long as a note stays well above a room's noise.
constexpr std::array<std::pair<Key, Seconds>, 4> measuringTimes{
    {{keys::A0, {4}}, {keys::C4, {2.5}}, {keys::C6, {1.2}}, {keys::C8, {0.4}}}};
/// Above the noise, and against the loudest partial.
constexpr Decibels leastClearance{13};
constexpr Decibels deepestPartial{-62};
/// A partial is looked for this far from its place: up to C5, and from E7, where B is less sure. Its cluster is
/// this wide. Both stay within this share of the distance between two partials.
constexpr Cents usualTolerance{15};
constexpr Cents trebleTolerance{40};
constexpr Key usualToleranceUpTo{72};
constexpr Key trebleToleranceFrom{100};
constexpr Cents clusterWidth{25};
constexpr double mostReachPerSpacing = 0.15;

/// A partial's place is unsure by this share of its unison's width, by what the soundboard does, which is a
/// like number of hertz anywhere, and by the last figure at the least.
constexpr double doubtPerSpread = 0.25;
constexpr Hertz soundboardDoubt{0.015};
constexpr Cents leastDoubt{0.15};
/// A faint partial is easily a phantom, or another string ringing in sympathy. Between these levels its doubt
/// grows to so many times.
constexpr Decibels fullyTrusted{-30};
constexpr Decibels leastTrusted{-60};
constexpr double doubtOfTheFaintest = 3;
/// Two partials always fit exactly, so a misidentified one would go unnoticed. A B less sure than the second
/// figure is not given at all.
constexpr double doubtOfTwoPartials = 0.15;
constexpr double uselessDoubt = 0.5;
/// A top key with so few partials keeps its first partial's pitch if the fit is this much less sure than that.
constexpr std::size_t fewPartials = 4;
constexpr Cents lawlessDoubt{3};

/// An exact harmonic is told from a partial above this pitch, if it lies this far under the first partial, and
/// within these cents and this share of a typical string's stretch of its multiple.
constexpr Hertz harmonicsShowFrom{400};
constexpr Decibels loudestHarmonic{-25};
constexpr Cents harmonicWithin{8};
constexpr double harmonicWithinStretch = 0.3;
/// From C6 up a note is measured only while it spans so many of its file's steps.
constexpr double stepsOfATrebleNote = 8;

struct Harvest {
    std::vector<Partial> partials;
    Decibels clearance;
};

Cents uncertaintyOf(const Peak& peak, const Cluster& cluster, Hertz resolution) {
    const double noise = resolution.value / amplitudeOf(peak.clearance);
    const double hertz = std::hypot(noise, doubtPerSpread * cluster.spread.value, soundboardDoubt.value);
    return {std::hypot(centsPerNeper * hertz / peak.frequency.value, leastDoubt.value)};
}

bool liesOnAMultipleOf(const Partial& first, int number, Hertz frequency) {
    const double multiple = std::round(frequency / first.frequency);
    const Cents usual = partialSharpness(typical::inharmonicity(midiPosition(first.frequency)), number);
    return abs(interval(first.frequency * multiple, frequency)) <
           std::min(harmonicWithin, usual * harmonicWithinStretch);
}

/// Whether the partials that are too loud to be distortion all lie on multiples of the first, as those of a
/// harpsichord's thin wire do.
bool isNearlyHarmonic(std::span<const Partial> partials) {
    const Partial& first = partials.front();
    bool anyLoud = false;
    for (const Partial& partial : partials.subspan(1)) {
        if (partial.level >= first.level + loudestHarmonic) {
            anyLoud = true;
            if (!liesOnAMultipleOf(first, partial.number, partial.frequency)) {
                return false;
            }
        }
    }
    return anyLoud;
}

/// Rounding, a microphone and the string itself all make faint exact harmonics of a loud first partial. In a
/// piano's treble they lie clearly under the stiff string's partials, and would pass for them.
bool isHarmonicOf(std::span<const Partial> lower, int number, const Cluster& cluster) {
    const Partial& first = lower.front();
    return first.frequency > harmonicsShowFrom && cluster.level < first.level + loudestHarmonic &&
           liesOnAMultipleOf(first, number, cluster.centroid) && !isNearlyHarmonic(lower);
}

/// Up to where the note spans fewer than `leastSteps` of its file's steps. From there on it is a staircase.
SoundView aboveRounding(SoundView note, double leastSteps) {
    constexpr Seconds slice{0.04};
    constexpr Seconds shortest{0.2};
    const float step = leastSteps > 0 ? smallestStepIn(note.samples) : 1;
    Seconds end = note.duration();
    for (; end > shortest; end -= slice) {
        const auto [low, high] = extremesOf(note.part(end - slice, slice).samples);
        if (high - low >= leastSteps * step) {
            break;
        }
    }
    return note.part(Seconds{0}, end);
}

Harvest harvestPartials(const Spectrum& spectrum, const StiffString& string, int highest, Cents tolerance) {
    Harvest harvest;
    Decibels loudest = powerLevel(0);
    for (int number = 1; number <= highest; ++number) {
        const Hertz expected = string.partial(number);
        if (expected > spectrum.top() - spectrum.resolution * 4) {
            break;
        }
        const auto reachOf = [&](Cents width, double leastResolutions) {
            return std::max(
                spectrum.resolution * leastResolutions,
                std::min(transposed(expected, width) - expected, string.firstPartial * mostReachPerSpacing));
        };
        const Hertz reach = reachOf(tolerance, 2);
        std::optional<Peak> peak = strongestPeakNear(spectrum, expected, reach, leastClearance);
        if (!peak) {
            continue;
        }
        const Hertz width = reachOf(clusterWidth, 4);
        Cluster cluster = clusterAround(spectrum, peak->frequency, width);
        if (!harvest.partials.empty() && harvest.partials.front().number == 1 &&
            harvest.partials.front().level == loudest && isHarmonicOf(harvest.partials, number, cluster)) {
            // The string's own partial may lie above it, and be fainter.
            const Hertz from = cluster.centroid + width;
            const Hertz to = expected + reach;
            peak = from < to ? strongestPeakNear(spectrum, (from + to) / 2, (to - from) / 2, leastClearance)
                             : std::nullopt;
            if (!peak) {
                continue;
            }
            cluster = clusterAround(spectrum, peak->frequency,
                                    std::min(width, (peak->frequency - cluster.centroid) / 2));
        }
        harvest.partials.push_back(
            {number, cluster.centroid, cluster.level, uncertaintyOf(*peak, cluster, spectrum.resolution)});
        harvest.clearance = std::max(harvest.clearance, peak->clearance);
        loudest = std::max(loudest, cluster.level);
    }
    for (Partial& partial : harvest.partials) {
        partial.level -= loudest;
        partial.uncertainty =
            partial.uncertainty * std::lerp(1.0, doubtOfTheFaintest,
                                            ramp(partial.level.value, fullyTrusted.value, leastTrusted.value));
    }
    std::erase_if(harvest.partials, [](const Partial& partial) { return partial.level < deepestPartial; });
    return harvest;
}

} // namespace

Seconds measuringTime(Hertz pitch) {
    Seconds time = measuringTimes.front().second;
    for (std::size_t i = 1; i < measuringTimes.size(); ++i) {
        const auto& [from, longer] = measuringTimes.at(i - 1);
        const auto& [to, shorter] = measuringTimes.at(i);
        time -= (longer - shorter) * ramp(midiPosition(pitch), from.midi, to.midi);
    }
    return time;
}

Hertz bandOfAllPartials(Hertz pitch) {
    return pitch * (mostStiffening * highestPartial);
}

Spectrum measuringSpectrum(SoundView note, Hertz pitch) {
    // The many partials of a lower note turn the rounding into plain noise.
    const double leastSteps = stepsOfATrebleNote * ramp(midiPosition(pitch), keys::C4.midi, keys::C6.midi);
    return powerSpectrum(aboveRounding(note.part(Seconds{0}, measuringTime(pitch)), leastSteps),
                         std::min(bandOfAllPartials(pitch), highestMeasured));
}

std::optional<Measurement> measurePartials(const Spectrum& spectrum, StiffString guess,
                                           const PartialSet& leftOut) {
    const Cents tolerance = usualTolerance + (trebleTolerance - usualTolerance) *
                                                 ramp(midiPosition(guess.firstPartial), usualToleranceUpTo.midi,
                                                      trebleToleranceFrom.midi);
    StringFit fit{.string = guess};
    Harvest harvest;
    for (const int highest : partialsPerPass) {
        harvest = harvestPartials(spectrum, fit.string, highest, tolerance);
        std::erase_if(harvest.partials, [&](const Partial& partial) { return leftOut[partial.number]; });
        if (harvest.partials.empty()) {
            return std::nullopt;
        }
        fit = fitString(harvest.partials, fit.string);
    }

    Measurement measurement{.firstPartial = fit.string.firstPartial,
                            .pitchUncertainty = fit.pitchUncertainty,
                            .partials = std::move(harvest.partials),
                            .clearance = harvest.clearance};
    // Where a top key's few faint partials follow no law, they must not drag its pitch away from its loud
    // first.
    if (const Partial* first = measurement.partial(1);
        first != nullptr && first->level == Decibels{0} && measurement.partials.size() <= fewPartials &&
        fit.pitchUncertainty > first->uncertainty * 2 + lawlessDoubt) {
        measurement.firstPartial = first->frequency;
        measurement.pitchUncertainty = first->uncertainty + lawlessDoubt;
    } else if (measurement.partials.size() >= 2 && fit.inharmonicityUncertainty < uselessDoubt) {
        measurement.inharmonicity = fit.string.inharmonicity;
        measurement.inharmonicityUncertainty =
            std::hypot(fit.inharmonicityUncertainty, measurement.partials.size() == 2 ? doubtOfTwoPartials : 0);
    }
    return measurement;
}

} // namespace railsback
