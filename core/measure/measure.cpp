#include "core/measure/measure.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/measure/string_fit.h"
#include "core/music/key.h"
#include "core/music/typical_piano.h"

namespace railsback {

namespace {

constexpr Decibels leastClearance{13};
constexpr Decibels deepestPartial{-62};

struct Harvest {
    std::vector<Partial> partials;
    Decibels clearance;
};

/// Noise, the unison's width, and the soundboard, which moves a partial by a like number of hertz anywhere.
Cents uncertaintyOf(const Peak& peak, const Cluster& cluster, Hertz resolution) {
    const double noise = resolution.value / amplitudeOf(peak.clearance);
    const double hertz = std::hypot(noise, 0.25 * cluster.spread.value, 0.015);
    return {std::hypot(centsPerNeper * hertz / peak.frequency.value, 0.15)};
}

/// Rounding, a microphone and the string itself all make faint exact harmonics of a loud first partial. In the
/// treble they lie clearly under the stiff string's partials, and would pass for them.
bool isHarmonicOf(const Partial& first, int number, const Cluster& cluster) {
    const double multiple = std::round(cluster.centroid / first.frequency);
    const Cents usual = partialSharpness(typical::inharmonicity(midiPosition(first.frequency)), number);
    return first.frequency > Hertz{400} && cluster.level < first.level - Decibels{25} &&
           abs(interval(first.frequency * multiple, cluster.centroid)) < std::min(Cents{8}, usual * 0.3);
}

/// Up to where the note spans fewer than `leastSteps` of its file's steps. From there on it is a staircase.
SoundView aboveRounding(SoundView note, double leastSteps) {
    constexpr Seconds slice{0.04};
    constexpr Seconds shortest{0.2};
    float step = 1;
    for (std::size_t i = 1; leastSteps > 0 && i < note.samples.size(); ++i) {
        const float change = std::abs(note.samples[i] - note.samples[i - 1]);
        step = change > 0 ? std::min(step, change) : step;
    }
    Seconds end = note.duration();
    for (; end > shortest; end -= slice) {
        const auto [low, high] = std::ranges::minmax(note.part(end - slice, slice).samples);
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
        const auto reachOf = [&](Cents width, double leastResolutions, double mostSpacings) {
            return std::max(
                spectrum.resolution * leastResolutions,
                std::min(transposed(expected, width) - expected, string.firstPartial * mostSpacings));
        };
        const auto peak = strongestPeakNear(spectrum, expected, reachOf(tolerance, 2, 0.15), leastClearance);
        if (!peak) {
            continue;
        }
        const Cluster cluster = clusterAround(spectrum, peak->frequency, reachOf(Cents{25}, 4, 0.15));
        if (!harvest.partials.empty() && harvest.partials.front().number == 1 &&
            harvest.partials.front().level == loudest &&
            isHarmonicOf(harvest.partials.front(), number, cluster)) {
            continue;
        }
        harvest.partials.push_back(
            {number, cluster.centroid, cluster.level, uncertaintyOf(*peak, cluster, spectrum.resolution)});
        harvest.clearance = std::max(harvest.clearance, peak->clearance);
        loudest = std::max(loudest, cluster.level);
    }
    for (Partial& partial : harvest.partials) {
        partial.level -= loudest;
        // A faint partial is easily a phantom, or another string ringing in sympathy.
        partial.uncertainty = partial.uncertainty * (1 + 2 * ramp(partial.level.value, -30, -60));
    }
    std::erase_if(harvest.partials, [](const Partial& partial) { return partial.level < deepestPartial; });
    return harvest;
}

} // namespace

Seconds measuringTime(Hertz pitch) {
    const double position = midiPosition(pitch);
    return {4 - 1.5 * ramp(position, 21, 60) - 1.3 * ramp(position, 60, 84) - 0.8 * ramp(position, 84, 108)};
}

Spectrum measuringSpectrum(SoundView note, Hertz pitch) {
    // The many partials of a lower note turn the rounding into plain noise.
    const double leastSteps = 8 * ramp(midiPosition(pitch), keys::C4.midi, keys::C6.midi);
    return powerSpectrum(aboveRounding(note.part(Seconds{0}, measuringTime(pitch)), leastSteps),
                         std::min(pitch * (2.2 * highestPartial), Hertz{16000}));
}

std::optional<Measurement> measurePartials(const Spectrum& spectrum, StiffString guess,
                                           const PartialSet& leftOut) {
    // The guess is good for the strong partials; each fit reaches further up than the one before.
    const Cents tolerance{15 + 25 * ramp(midiPosition(guess.firstPartial), 72, 100)};
    StringFit fit{.string = guess};
    Harvest harvest;
    for (const int highest : {14, 22, highestPartial, highestPartial}) {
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
        first != nullptr && first->level == Decibels{0} && measurement.partials.size() <= 4 &&
        fit.pitchUncertainty > first->uncertainty * 2 + Cents{3}) {
        measurement.firstPartial = first->frequency;
        measurement.pitchUncertainty = first->uncertainty + Cents{3};
    } else if (measurement.partials.size() >= 2 && fit.inharmonicityUncertainty < 0.5) {
        measurement.inharmonicity = fit.string.inharmonicity;
        // Two partials always fit exactly, so a misidentified one would go unnoticed.
        measurement.inharmonicityUncertainty =
            std::hypot(fit.inharmonicityUncertainty, measurement.partials.size() == 2 ? 0.15 : 0);
    }
    return measurement;
}

} // namespace railsback
