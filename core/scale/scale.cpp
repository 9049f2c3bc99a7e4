#include "core/scale/scale.h"

#include "core/base/statistics.h"
#include "core/measure/key_pitch.h"
#include "core/theory/typical_piano.h"

#include <array>
#include <map>

namespace railsback {

namespace {

constexpr Hertz highestOvertone{12000};
/// The level at which a partial that was not found is counted.
constexpr Decibels unheard{-62};
/// The partials up to this one are assumed to sound, even if the recording lost them.
constexpr int alwaysSounding = 6;
/// Those lost partials follow a typical piano's slope from the last one that was heard, lowered by this much.
constexpr Decibels lostPartialFall{10};

Cents lawOf(Inharmonicity inharmonicity, int number) {
    return Cents{1200 * std::log2(number)} + partialSharpness(inharmonicity, number);
}

/// Whether to use the measured B: it must be precise, and either rest on five partials or lie near the trend.
bool trustsOwnInharmonicity(const Measurement& measured, const InharmonicityEstimate& trend) {
    if (!measured.inharmonicity || measured.inharmonicityUncertainty > 0.06) {
        return false;
    }
    return measured.partials.size() >= 5 ||
           std::abs(std::log(*measured.inharmonicity / trend.value)) < 0.25 + 2 * trend.uncertainty;
}

std::vector<Overtone> heardOvertones(const Measurement& measured, Inharmonicity inharmonicity, bool harmonic) {
    std::vector<Overtone> overtones;
    for (const Partial& partial : measured.partials) {
        const Cents law = lawOf(inharmonicity, partial.number);
        const Cents heard = interval(measured.firstPartial, partial.frequency);
        // The soundboard moves a partial off the stiff-string law. The measured displacement is shrunk towards
        // zero, the more the larger its uncertainty. Among harmonic partials a displaced line is no partial.
        const double usual = 0.5 + 0.15 * partialSharpness(inharmonicity, partial.number).value;
        const double share = harmonic ? 0 : square(usual) / (square(usual) + square(partial.uncertainty.value));
        overtones.push_back(
            {partial.number, partial.number == 1 ? law : law + (heard - law) * share, partial.level});
    }
    // A top key's upper partials are the first to be lost to noise or to a low sample rate. They are filled in,
    // because otherwise the intervals that meet on them would drop out of the fit, and the curve would depend
    // on the recording.
    const Overtone last = overtones.back();
    const double position = midiPosition(measured.firstPartial);
    const Decibels againstTypical = last.level - typical::partialLevel(position, last.number) - lostPartialFall;
    for (int number = last.number + 1;
         number <= alwaysSounding && measured.firstPartial * number < highestOvertone; ++number) {
        overtones.push_back(
            {number, lawOf(inharmonicity, number), typical::partialLevel(position, number) + againstTypical});
    }
    return overtones;
}

/// For each recorded key, how much louder each partial is than on the typical piano.
using LevelResiduals = std::map<Key, std::array<Decibels, highestPartial + 1>>;

LevelResiduals levelResidualsOf(const Measurements& measurements) {
    LevelResiduals levels;
    for (const Key key : measurements.compass().keys()) {
        for (int number = 1;
             measurements[key] && !measurements[key]->partials.empty() && number <= highestPartial; ++number) {
            const Partial* partial = measurements[key]->partial(number);
            levels[key][number] = (partial != nullptr ? partial->level : unheard) -
                                  std::max(typical::partialLevel(key.midi, number), unheard);
        }
    }
    return levels;
}

std::vector<Overtone> estimatedOvertones(const LevelResiduals& levels, Key key, Inharmonicity inharmonicity) {
    std::vector<Overtone> overtones;
    for (int number = 1; number <= highestPartial && equalTempered(key) * number < highestOvertone; ++number) {
        // The typical piano's level, moved by how the recorded neighbours differ from it. One partial of
        // one key says little, so the partials beside it count too.
        double weights = 0.3;
        double difference = 0;
        for (const auto& [other, residuals] : levels) {
            for (int n = std::max(1, number - 2); n <= std::min(highestPartial, number + 2); ++n) {
                const double weight = 1 / (1 + square(square((other - key) / 10.0))) /
                                      (1 + square((n - number) / (0.2 * number)));
                weights += weight;
                difference += weight * residuals[n].value;
            }
        }
        const Decibels level = typical::partialLevel(key.midi, number) + Decibels{difference / weights};
        if (level > unheard || number == 1) {
            overtones.push_back({number, lawOf(inharmonicity, number), level});
        }
    }
    return againstTheLoudest(std::move(overtones));
}

int distanceToMeasured(const Scale& scale, Key key) {
    int nearest = 1000;
    for (const Key other : scale.compass().keys()) {
        if (scale.keys[other].measurement) {
            nearest = std::min(nearest, std::abs(other - key));
        }
    }
    return nearest;
}

} // namespace

std::vector<Overtone> againstTheLoudest(std::vector<Overtone> overtones) {
    const Decibels loudest = std::ranges::max(overtones, std::less{}, &Overtone::level).level;
    for (Overtone& overtone : overtones) {
        overtone.level -= loudest;
    }
    return overtones;
}

const Overtone* ScaleKey::overtone(int number) const {
    const auto heard = std::ranges::find(overtones, number, &Overtone::number);
    return heard != overtones.end() ? &*heard : nullptr;
}

std::optional<Hertz> ScaleKey::pitchAsFound() const {
    return found ? std::optional(found->pitch) : std::nullopt;
}

Cents ScaleKey::byLaw(int number) const {
    return lawOf(inharmonicity.value, number);
}

Cents ScaleKey::aboveFirst(int number) const {
    const Overtone* heard = overtone(number);
    return heard != nullptr ? heard->aboveFirst : byLaw(number);
}

std::optional<KnownInharmonicity> knownInharmonicityOf(const std::optional<ScaleKey>& recorded) {
    // Two recordings of one string differ by about this much.
    constexpr double repeatability = 0.004;
    return recorded ? std::optional(
                          KnownInharmonicity{recorded->inharmonicity.value,
                                             std::hypot(repeatability, recorded->inharmonicity.uncertainty)})
                    : std::nullopt;
}

int Scale::measuredCount() const {
    return static_cast<int>(
        std::ranges::count_if(keys, [](const ScaleKey& key) { return key.measurement.has_value(); }));
}

Readings middleKeysOf(const Readings& pitches) {
    Readings middle;
    for (const int reach : {12, 30, 100}) {
        if (middle.empty()) {
            middle = {pitches.lower_bound(keys::A4 - reach), pitches.upper_bound(keys::A4 + reach)};
        }
    }
    return middle;
}

std::optional<Hertz> pitchOfPiano(const Readings& pitches) {
    std::vector<Cents> offsets;
    for (const auto& [key, pitch] : middleKeysOf(pitches)) {
        offsets.push_back(offsetFromUsual(key, pitch));
    }
    return offsets.empty() ? std::nullopt : std::optional(transposed(standardPitch, median(offsets)));
}

std::optional<Hertz> Scale::pitchAsFound() const {
    Readings found;
    for (const Key key : compass().keys()) {
        if (keys[key].found) {
            found[key] = keys[key].found->pitch;
        }
    }
    return pitchOfPiano(found);
}

Scale completeScale(const Measurements& measurements, const Stringing& stringing) {
    Scale scale{PerKey<ScaleKey>(measurements.compass()), fitInharmonicityModel(measurements, stringing)};
    const LevelResiduals levels = levelResidualsOf(measurements);
    for (const Key key : measurements.compass().keys()) {
        ScaleKey& entry = scale.keys[key];
        entry.measurement = measurements[key];
        if (entry.measurement && !entry.measurement->earlier) {
            entry.found = {pitchOf(key, *entry.measurement), entry.measurement->pitchUncertainty,
                           entry.measurement->musicBlows};
        }
        entry.inharmonicity = scale.model.trend[key];
        if (scale.model.kind.harmonic) {
            // A B that was fitted to one of its keys comes from a stray line.
            entry.inharmonicityMeasured = entry.measurement.has_value();
        } else if (entry.measurement && trustsOwnInharmonicity(*entry.measurement, entry.inharmonicity)) {
            entry.inharmonicity = {*entry.measurement->inharmonicity,
                                   entry.measurement->inharmonicityUncertainty};
            entry.inharmonicityMeasured = true;
        } else if (entry.measurement && entry.measurement->isFromMusic() && entry.measurement->inharmonicity) {
            // The key's own B is too uncertain to be used, but its distance from the model's B widens the
            // model's uncertainty.
            const double apart = std::log(*entry.measurement->inharmonicity / entry.inharmonicity.value);
            entry.inharmonicity.uncertainty = std::hypot(entry.inharmonicity.uncertainty, apart);
        }
        entry.overtones =
            entry.measurement && !entry.measurement->partials.empty()
                ? heardOvertones(*entry.measurement, entry.inharmonicity.value, scale.model.kind.harmonic)
                : estimatedOvertones(levels, key, entry.inharmonicity.value);
    }
    return scale;
}

Measurements atTensionOf(Measurements measurements, Hertz a4) {
    for (const Key key : measurements.compass().keys()) {
        std::optional<Measurement>& measured = measurements[key];
        if (!measured) {
            continue;
        }
        const Inharmonicity before = measured->inharmonicity.value_or(typical::inharmonicity(key.midi));
        const Inharmonicity after =
            before *
            square(measured->firstPartial / transposed(equalTempered(key, a4), typical::stretch(key.midi)));
        measured->tensionRatio = before / after;
        for (Partial& partial : measured->partials) {
            partial.frequency = transposed(partial.frequency, partialSharpness(after, partial.number) -
                                                                  partialSharpness(before, partial.number));
        }
        measured->inharmonicity = measured->inharmonicity ? std::optional(after) : std::nullopt;
    }
    return measurements;
}

std::vector<Compass> uncoveredRanges(const Scale& scale) {
    std::vector<Compass> ranges;
    if (scale.model.kind.harmonic) {
        return ranges;
    }
    for (const Key key : scale.compass().keys()) {
        // Above C6, B is nearly the same on all pianos, so a measured key near C6 covers the keys above it.
        if (distanceToMeasured(scale, std::min(key, keys::C6)) > 12 && distanceToMeasured(scale, key) > 12) {
            extendRanges(ranges, key);
        }
    }
    return ranges;
}

std::optional<Key> mostInformativeKey(const Scale& scale) {
    if (scale.measuredCount() == 0) {
        return keys::A4;
    }
    std::optional<Key> best;
    double most = -1;
    for (const Key key : scale.compass().keys()) {
        if (scale.keys[key].measurement) {
            continue;
        }
        // The variance that measuring this key would remove, from itself and from its unrecorded neighbours.
        double doubt = 0;
        for (const Key other : scale.compass().keys()) {
            if (!scale.keys[other].measurement) {
                doubt +=
                    square(scale.model.trend[other].uncertainty) * std::exp(-0.5 * square((other - key) / 4.0));
            }
        }
        // The top keys sound too few partials to tell much.
        doubt *= 1 - 0.8 * ramp(key.midi, keys::C6.midi, keys::C8.midi);
        if (doubt > most) {
            most = doubt;
            best = key;
        }
    }
    return best;
}

} // namespace railsback
