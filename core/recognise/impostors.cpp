#include "core/recognise/impostors.h"

#include "core/base/statistics.h"
#include "core/dsp/demodulator.h"
#include "core/dsp/peaks.h"
#include "core/recognise/partial_changes.h"
#include "core/theory/typical_piano.h"

#include <array>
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
/// Only a string keeps this many partials on the stiff-string law, with B this certain and for this long.
constexpr std::size_t provingPartials = 5;
constexpr double provingUncertainty = 0.03;
constexpr Seconds provingTime{1.2};
/// From this key up a note has too few partials and too wide a unison for its drift to tell anything, and can
/// be shorter than a syllable.
constexpr Key briefKeysFrom{88};
constexpr Seconds syllable{0.27};

/// The decay is that of this many of the loudest partials.
constexpr std::size_t partialsForDecay = 3;
/// They are followed only until they have fallen this far, since the silence after a beep is no decay.
constexpr Decibels endOfSound{30};
/// A string falls by at least this much from the first third of that time to the last.
constexpr Decibels leastDecay{1};
/// A sound has a plateau if, for half of the time in which it is within `loudWithin` of its maximum, and for at
/// least `shortestPlateau`, its level stays inside `plateauRange`. A string has none.
constexpr Decibels loudWithin{10};
constexpr Decibels plateauRange{0.3};
constexpr Seconds shortestPlateau{0.2};

/// The first two segments of a note are compared. Their length goes from the first value at C4 to the second at
/// C7.
constexpr Seconds bassSegment{0.4};
constexpr Seconds trebleSegment{0.15};
constexpr std::size_t partialsWatched = 7;
/// A partial is looked for within this share of its frequency, and of the distance to the next.
constexpr double driftReachOfFrequency = 0.04;
constexpr double driftReachOfSpacing = 0.4;
/// How far a string's pitch may drift between the two segments. A loud string settles by a few cents, and a
/// wide unison seems to move, the more so the higher it lies.
constexpr Cents driftUpToE4{7};
constexpr Cents driftFromGSharp5{28};
constexpr Key e4{64};
constexpr Key gSharp5{80};
/// One or two lines that fall further than `steepestFall` from one segment to the next are a knock, unless they
/// then slow down to an aftersound that stands `clearAftersound` above the noise floor.
constexpr Decibels steepestFall{21};
constexpr Decibels clearAftersound{15};
/// No wood resonates as high as the keys from here up, so they are allowed to fall faster.
constexpr Key aboveWoodFrom{103};
constexpr Decibels steepestFallAtC8{40};
/// One or two lines that are both this brief and this faint are a knock too.
constexpr Seconds knockTime{0.8};
constexpr Decibels knockClearance{28};

/// How the loudest partials changed between the note's first segment and its second.
struct Course {
    /// The median change of pitch. A partial that has vanished counts as infinite.
    Cents drift;
    /// The fall of the partial that fell least. From C7 up, the loudest partial's fall from the second segment
    /// to the third is taken if that is less.
    Decibels fall{INFINITY};
};

Course courseOf(SoundView note, const Measurement& measurement) {
    const double height = ramp(midiPosition(measurement.firstPartial), keys::C4.midi, keys::C7.midi);
    const Seconds segment = std::min(note.duration() / 2, bassSegment + (trebleSegment - bassSegment) * height);
    const Spectrum first = powerSpectrum(note.part({}, segment), measurement.bandwidth());
    const Spectrum second = powerSpectrum(note.part(segment, segment), measurement.bandwidth());
    std::vector<Cents> drifts;
    Course course;
    for (const Partial& partial : measurement.loudest(partialsWatched)) {
        const Hertz reach = std::min(measurement.firstPartial * driftReachOfSpacing,
                                     partial.frequency * driftReachOfFrequency + first.resolution);
        const std::optional<Peak> before = strongestPeakNear(first, partial.frequency, reach, {});
        const std::optional<Peak> after = strongestPeakNear(second, partial.frequency, reach, {});
        drifts.push_back(before && after ? abs(interval(before->frequency, after->frequency))
                                         : Cents{INFINITY});
        course.fall = before && after ? std::min(course.fall, before->level - after->level) : course.fall;
    }
    course.drift = median(drifts);
    if (const SoundView third = note.part(segment * 2, segment);
        height == 1 && third.duration() > segment / 2) {
        const Hertz line = measurement.loudest(1).front().frequency;
        const Hertz reach = transposed(line, driftFromGSharp5) - line;
        const std::optional<Peak> before = strongestPeakNear(second, line, reach, {});
        const std::optional<Peak> after =
            strongestPeakNear(powerSpectrum(third, measurement.bandwidth()), line, reach, clearAftersound);
        course.fall = before && after ? std::min(course.fall, before->level - after->level) : course.fall;
    }
    return course;
}

bool isStiff(const Measurement& measurement) {
    return measurement.inharmonicity.value_or(Inharmonicity{}) >
           typical::inharmonicity(midiPosition(measurement.firstPartial)) * stiffShare;
}

} // namespace

Envelope envelopeOf(SoundView note, const Measurement& measurement) {
    const Demodulator demodulator(note.rate, partingWindow(measurement.firstPartial));
    const std::vector<Partial> lines = measurement.loudest(partialsForDecay);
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
    while (powers.back() < highest / powerOf(endOfSound)) {
        powers.pop_back();
    }
    const std::ptrdiff_t third = (std::ssize(powers) + 2) / 3;
    const Decibels decay = powerLevel(std::reduce(powers.begin(), powers.begin() + third)) -
                           powerLevel(std::reduce(powers.end() - third, powers.end()));
    const Seconds sounding = demodulator.length() / 2 * static_cast<double>(powers.size());

    std::erase_if(powers, [&](double power) { return power < highest / powerOf(loudWithin); });
    const Decibels usual = powerLevel(median(powers));
    const auto level = std::ranges::count_if(
        powers, [&](double power) { return abs(powerLevel(power) - usual) < plateauRange / 2; });
    const bool plateau = 2 * level >= std::ssize(powers) &&
                         demodulator.length() / 2 * static_cast<double>(level) >= shortestPlateau;
    return plateau                                             ? Envelope::Level
           : decay >= leastDecay || sounding < shortestPlateau ? Envelope::DiesAway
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

bool isSteadyTone(SoundView note, const Measurement& measurement) {
    // A harpsichord has far less B than any piano, and its notes can be nearly level.
    const bool slightlyStiff = measurement.inharmonicity.value_or(Inharmonicity{}) > harmonicBelow &&
                               measurement.partials.size() >= provingPartials;
    return !isStiff(measurement) && !slightlyStiff && envelopeOf(note, measurement) != Envelope::DiesAway;
}

std::optional<Refusal> refusalByCourse(SoundView note, const Measurement& measurement,
                                       const std::optional<PitchRange>& expected) {
    const double position = midiPosition(measurement.firstPartial);
    const bool top = position >= briefKeysFrom.midi;
    const std::size_t count = measurement.partials.size();
    const bool lasts = note.duration() >= provingTime;
    if (isStiff(measurement) && lasts && count >= provingPartials &&
        measurement.inharmonicityUncertainty < provingUncertainty) {
        return std::nullopt;
    }
    const Course course = courseOf(note, measurement);
    const Decibels steepest =
        steepestFall + (steepestFallAtC8 - steepestFall) * ramp(position, aboveWoodFrom.midi, keys::C8.midi);
    const bool fleeting =
        course.fall > steepest || (note.duration() < knockTime && measurement.clearance < knockClearance);
    if (count <= 2 && fleeting && !(top && expected && expected->contains(measurement.firstPartial))) {
        return Refusal::Knock;
    }
    if (!top && note.duration() < syllable) {
        return Refusal::TooBrief;
    }
    if (!top &&
        course.drift > driftUpToE4 + (driftFromGSharp5 - driftUpToE4) * ramp(position, e4.midi, gSharp5.midi)) {
        return Refusal::Voice;
    }
    if (isSteadyTone(note, measurement)) {
        return Refusal::SteadyTone;
    }
    if (count == 1 && measurement.firstPartial < singleLineFrom) {
        return Refusal::Knock;
    }
    return !isStiff(measurement) && count > 2 && !lasts ? std::optional(Refusal::Voice) : std::nullopt;
}

} // namespace railsback
