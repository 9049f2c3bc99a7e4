#include "core/recognise/impostors.h"

#include "core/base/statistics.h"
#include "core/dsp/demodulator.h"
#include "core/dsp/peaks.h"
#include "core/measure/measure.h"
#include "core/recognise/partial_changes.h"
#include "core/recognise/string_pair.h"
#include "core/theory/typical_piano.h"

#include <array>
#include <numbers>
#include <numeric>

namespace railsback {

namespace {

constexpr std::array mainsPitches{Hertz{50}, Hertz{60}, Hertz{100}, Hertz{120}};
/// The mains frequency is accurate to within this.
constexpr Cents mainsWithin{10};
/// A sound with a lower B has exact harmonics. This is a tenth of the lowest B in a piano's bass.
constexpr Inharmonicity harmonicBelow{5e-6};

// The constants from here on are empirical, from eight recordings of five instruments and from simulated rooms.

/// A string below `rumbleBelow` sounds at least `leastBassPartials`.
constexpr Hertz rumbleBelow{200};
constexpr std::size_t leastBassPartials = 4;
/// A string below this pitch sounds at least two partials.
constexpr Hertz singleLineFrom{700};
/// With this share of a typical piano's B, a sound is plainly a stiff string.
constexpr double stiffShare = 0.125;
/// Only a string keeps this many partials on the stiff-string law, with B this certain.
constexpr std::size_t provingPartials = 5;
constexpr double provingUncertainty = 0.03;
/// From this key up a note has too few partials and too wide a unison for its drift to tell anything, and can
/// be shorter than a syllable.
constexpr Key briefKeysFrom{88};
constexpr Seconds syllable{0.27};

/// A note is compared in segments, whose length goes from the first value at C4 to the second at C7.
constexpr Seconds bassSegment{0.4};
constexpr Seconds trebleSegment{0.15};
constexpr std::size_t partialsWatched = 7;
/// The lines of a unison lie within this share of a partial's frequency. A voice is followed five times as far.
constexpr double unisonReach = 0.012;
/// A line is clear from this far above the noise floor.
constexpr Decibels lineAboveNoise{18};

Seconds segmentOf(SoundView note, const Measurement& measurement) {
    const double height = ramp(midiPosition(measurement.firstPartial), keys::C4.midi, keys::C7.midi);
    return std::min(note.duration() / 2, bassSegment + (trebleSegment - bassSegment) * height);
}

Hertz reachOfLine(const Spectrum& spectrum, Hertz line) {
    return line * unisonReach + spectrum.resolution;
}

/// The level of the lines at those partials. Their amplitudes are summed, so that no one line settles it.
Decibels levelOnPartials(const Spectrum& spectrum, std::span<const Partial> partials) {
    double sum = 0;
    for (const Partial& partial : partials) {
        const Hertz reach = reachOfLine(spectrum, partial.frequency);
        sum += std::sqrt(std::reduce(spectrum.power.begin() + spectrum.binAt(partial.frequency - reach),
                                     spectrum.power.begin() + spectrum.binAt(partial.frequency + reach) + 1));
    }
    return powerLevel(square(sum));
}

/// How much louder the loudest partials are after the blow than before it. A beat swells too slowly to show in
/// a short window, and a click is too short to show in a long one, so the lesser of the two rises counts.
Decibels riseAtBlow(const BlowSound& sound, const Measurement& measurement) {
    const std::vector<Partial> loudest = measurement.loudest(partialsWatched);
    const auto levelIn = [&](SoundView part) {
        return levelOnPartials(spectrumWithoutFloor(part, measurement.bandwidth()), loudest);
    };
    const Seconds moment = partingWindow(measurement.firstPartial);
    Decibels rise{INFINITY};
    for (const Seconds window : {moment, segmentOf(sound.note, measurement)}) {
        // The time of a blow is known only to a fraction of the short window.
        if (const Seconds start = sound.before.duration() - window - moment / 2; start >= Seconds{}) {
            rise = std::min(rise, levelIn(sound.note.part(moment / 2, window)) -
                                      levelIn(sound.before.part(start, window)));
        }
    }
    return rise;
}

/// The share of the blow's new power that lies on no partial. The thump, below the first partial, is left out.
double strayShareOf(const BlowSound& sound, const Measurement& measurement,
                    const std::optional<StiffString>& other) {
    const Seconds segment = segmentOf(sound.note, measurement);
    // The crack of the blow itself is over by then.
    const SoundView struck = sound.note.part(segment / 4, segment);
    const Spectrum now = spectrumWithoutFloor(struck, highestLine);
    const Seconds start = sound.before.duration() - segment;
    const bool hasLead = start >= Seconds{};
    const Spectrum room = powerSpectrum(hasLead ? sound.before.part(start) : struck, highestLine);
    double stray = 0;
    double all = 1e-30;
    for (int bin = now.binAt(measurement.firstPartial / std::numbers::sqrt2);
         bin < std::min(now.size(), room.size()); ++bin) {
        // Noise seldom exceeds six times its median power, and a line that rings on seldom doubles its own.
        const double added = now.power[bin] - 6 * room.floor[bin] - (hasLead ? 2 * room.power[bin] : 0);
        if (added <= 0) {
            continue;
        }
        const Hertz frequency = now.binWidth * bin;
        // The strings of a treble unison can lie far apart.
        const Hertz reach =
            (measurement.firstPartial > trebleFrom ? transposed(frequency, sameStringWithin) - frequency
                                                   : reachOfLine(now, frequency)) +
            now.resolution / 2;
        const bool explained = (other && other->distanceToNearestPartial(frequency) < reach) ||
                               std::ranges::any_of(measurement.partials, [&](const Partial& partial) {
                                   return abs(partial.frequency - frequency) < reach;
                               });
        all += added;
        stray += explained ? 0 : added;
    }
    return stray / all;
}

/// How far the loudest partials move together, over three segments that overlap by half. A voice moves them all
/// one way, and a beat moves each differently.
Cents driftOf(SoundView note, const Measurement& measurement, const std::optional<StiffString>& other) {
    const Seconds segment = segmentOf(note, measurement);
    std::array<std::vector<Cents>, 3> places;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const Spectrum spectrum = spectrumWithoutFloor(note.part(segment / 2 * static_cast<double>(i), segment),
                                                       measurement.bandwidth());
        for (const Partial& partial : measurement.loudest(partialsWatched)) {
            const Hertz nextLine =
                other ? other->distanceToNearestPartial(partial.frequency) : measurement.firstPartial;
            const Hertz reach = std::min(std::min(measurement.firstPartial, nextLine) / 2,
                                         partial.frequency * (5 * unisonReach) + spectrum.resolution * 2);
            // Squaring the power keeps the noise from pulling the centre.
            double sum = 1e-60;
            double moment = sum * spectrum.binAt(partial.frequency);
            for (int bin = spectrum.binAt(partial.frequency - reach);
                 bin <= spectrum.binAt(partial.frequency + reach); ++bin) {
                sum += square(spectrum.power[bin]);
                moment += square(spectrum.power[bin]) * bin;
            }
            places.at(i).push_back(interval(partial.frequency, spectrum.binWidth * (moment / sum)));
        }
    }
    Cents drift;
    for (std::size_t i = 0; i < places.size(); ++i) {
        std::vector<Cents> shifts = places.at(i);
        std::ranges::transform(shifts, places.at((i + 1) % places.size()), shifts.begin(), std::minus{});
        drift = std::max(drift, abs(median(shifts)));
    }
    return drift;
}

/// The fall of the partial that fell least from the note's first segment to its second. From C7 up, the fall
/// from the second to the third is taken if that is less, and ends in a clear line.
Decibels leastFallOf(SoundView note, const Measurement& measurement) {
    const Seconds segment = segmentOf(note, measurement);
    const bool third =
        midiPosition(measurement.firstPartial) >= keys::C7.midi && note.duration() > segment * 2.5;
    Decibels fall{INFINITY};
    for (int i = 0; i < (third ? 2 : 1); ++i) {
        const Spectrum first = powerSpectrum(note.part(segment * i, segment), measurement.bandwidth());
        const Spectrum next = powerSpectrum(note.part(segment * (i + 1), segment), measurement.bandwidth());
        for (const Partial& partial : measurement.partials) {
            const Hertz reach = reachOfLine(first, partial.frequency);
            const std::optional<Peak> before = strongestPeakNear(first, partial.frequency, reach, {});
            const std::optional<Peak> after =
                strongestPeakNear(next, partial.frequency, reach, lineAboveNoise * i);
            fall = before && after ? std::min(fall, before->level - after->level) : fall;
        }
    }
    return fall;
}

bool isStiff(const Measurement& measurement) {
    return measurement.inharmonicity.value_or(Inharmonicity{}) >
           typical::inharmonicity(midiPosition(measurement.firstPartial)) * stiffShare;
}

bool isSurelyAString(const Measurement& measurement) {
    return isStiff(measurement) && measurement.partials.size() >= provingPartials &&
           measurement.inharmonicityUncertainty < provingUncertainty;
}

bool hasExactHarmonics(const Measurement& measurement) {
    // A harpsichord has far less B than any piano.
    const bool slightlyStiff = measurement.inharmonicity.value_or(Inharmonicity{}) > harmonicBelow &&
                               measurement.partials.size() >= provingPartials;
    return !isStiff(measurement) && !slightlyStiff;
}

} // namespace

Envelope envelopeOf(SoundView note, const Measurement& measurement, const EnvelopeLimits& limits) {
    const Demodulator demodulator(note.rate, partingWindow(measurement.firstPartial));
    const std::vector<Partial> lines = measurement.loudest(limits.partialsForDecay);
    std::vector<double> powers;
    for (std::size_t start = 0; start + demodulator.size() <= note.samples.size();
         start += demodulator.size() / 2) {
        double& power = powers.emplace_back();
        for (const Partial& line : lines) {
            power += std::norm(demodulator.at(note.samples.subspan(start, demodulator.size()), line.frequency));
        }
    }
    if (powers.size() < 3) {
        return Envelope::DiesAway;
    }
    const double highest = std::ranges::max(powers);
    while (powers.back() < highest / powerOf(limits.endOfSound)) {
        powers.pop_back();
    }
    const std::ptrdiff_t third = (std::ssize(powers) + 2) / 3;
    const Decibels decay = powerLevel(std::reduce(powers.begin(), powers.begin() + third)) -
                           powerLevel(std::reduce(powers.end() - third, powers.end()));
    const Seconds sounding = demodulator.length() / 2 * static_cast<double>(powers.size());

    std::erase_if(powers, [&](double power) { return power < highest / powerOf(limits.loudWithin); });
    const Decibels usual = powerLevel(median(powers));
    const auto level = std::ranges::count_if(
        powers, [&](double power) { return abs(powerLevel(power) - usual) < limits.plateauRange / 2; });
    const bool plateau = 2 * level >= std::ssize(powers) &&
                         demodulator.length() / 2 * static_cast<double>(level) >= limits.shortestPlateau;
    return plateau                                                           ? Envelope::Level
           : decay >= limits.leastDecay || sounding < limits.shortestPlateau ? Envelope::DiesAway
                                                                             : Envelope::Lingers;
}

bool isMainsHum(const Measurement& measurement) {
    const auto isNear = [&](Hertz mains) {
        return abs(interval(mains, measurement.firstPartial)) < mainsWithin;
    };
    return std::ranges::any_of(mainsPitches, isNear) &&
           measurement.inharmonicity.value_or(Inharmonicity{}) < harmonicBelow;
}

bool isRumble(const Measurement& measurement) {
    return measurement.firstPartial < rumbleBelow && measurement.partials.size() < leastBassPartials;
}

bool isSteadyTone(SoundView note, const Measurement& measurement, const EnvelopeLimits& limits) {
    return hasExactHarmonics(measurement) && envelopeOf(note, measurement, limits) != Envelope::DiesAway;
}

std::optional<Refusal> refusalByCourse(const BlowSound& sound, const Measurement& measurement,
                                       const std::optional<StiffString>& other,
                                       const std::optional<PitchRange>& expected, const StringSigns& signs) {
    const SoundView note = sound.note;
    const Decibels rise = riseAtBlow(sound, measurement) -
                          signs.swellOfOneLine / std::sqrt(static_cast<double>(measurement.partials.size()));
    const bool lasts = note.duration() >= signs.provingTime;
    if (lasts && rise > Decibels{} && isSurelyAString(measurement)) {
        return std::nullopt;
    }
    const double position = midiPosition(measurement.firstPartial);
    const bool top = position >= briefKeysFrom.midi;
    const bool fewLines = measurement.partials.size() <= 2;
    // The top keys are those within a fourth of C8.
    const Decibels steepest = signs.steepestFall * (1 + ramp(position, keys::C8.midi - 5, keys::C8.midi));
    if (fewLines && !(top && expected && expected->contains(measurement.firstPartial)) &&
        leastFallOf(note, measurement) > steepest) {
        return Refusal::Knock;
    }
    if (!top && note.duration() < syllable) {
        return Refusal::TooBrief;
    }

    const bool harmonic = !top && !fewLines && hasExactHarmonics(measurement);
    const Cents drift = top ? Cents{} : driftOf(note, measurement, other);
    const double old = std::max(0.0, 1 - rise / signs.fullRise);
    const double faint = signs.faint / (lasts ? 2 : 1) *
                         ramp(measurement.clearance.value, signs.fullClearance.value, lineAboveNoise.value);
    const double brief =
        signs.brief *
        ramp(note.duration() / std::min(signs.provingTime, measuringTime(measurement.firstPartial)), 1, 0);
    const double doubt = old + faint + brief + signs.allAstray * strayShareOf(sound, measurement, other) +
                         drift / (harmonic ? signs.driftOfHarmonics : signs.driftOfAString);
    if (doubt >= 1) {
        return old >= 1                         ? Refusal::NothingNew
               : drift > signs.driftOfHarmonics ? Refusal::Voice
               : fewLines                       ? Refusal::Knock
               : faint > brief                  ? Refusal::TooFaint
                                                : Refusal::TooBrief;
    }
    if (isSteadyTone(note, measurement, signs.envelope)) {
        return Refusal::SteadyTone;
    }
    if (measurement.partials.size() == 1 && measurement.firstPartial < singleLineFrom) {
        return Refusal::Knock;
    }
    return harmonic && !lasts ? std::optional(Refusal::Voice) : std::nullopt;
}

} // namespace railsback
