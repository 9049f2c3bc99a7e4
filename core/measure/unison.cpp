#include "core/measure/unison.h"

#include "core/base/statistics.h"
#include "core/dsp/damped_sinusoids.h"
#include "core/dsp/demodulator.h"
#include "core/measure/measure.h"
#include "core/measure/string_fit.h"

namespace railsback {

namespace {

constexpr int mostStrings = 3;
constexpr int highestUsed = 12;
constexpr std::size_t mostSamples = 300;
/// Keeps the hammer's thump out.
constexpr Seconds attack{0.06};
/// A mode with less of the partial's energy is a string's other plane of motion, or a neighbour in sympathy.
constexpr double leastShare = 0.03;
constexpr Cents mostUsefulDoubt{0.5};
/// Strings lie equally many cents apart in all their partials. A string's two planes of motion, and the room's
/// echoes, split each partial in a way of its own. Partials agree if their gaps differ by no more than this.
constexpr Cents agreement{0.12};
constexpr double agreementShare = 0.07;
/// Of the partials that could show the gaps, this share must. One that beats less than so often cannot.
constexpr double leastWitnessShare = 0.5;
constexpr double leastBeats = 0.5;
/// One hammer sets all its strings going about alike, and a string's second plane of motion far less.
constexpr double leastBalance = 0.35;
/// The Piano Technicians Guild's exam counts a wider unison as a fault. On a smaller gap a string's two
/// planes of motion can agree too.
constexpr Cents widestClean{1};
constexpr Cents finestBound{0.1};
/// A partial is sampled in a band of about 40 cents to either side, under a window of so many samples, and
/// of so many periods of the note.
constexpr double bandPerFrequency = 0.046;
constexpr Hertz narrowestUnisonBand{16};
constexpr double stepsPerWindow = 3;
constexpr double periodsPerUnisonWindow = 5;
constexpr Seconds longestUsed{8};
/// Empirical: a shorter share of the measuring time, or a fainter partial, shows no modes that can be trusted.
constexpr double leastShareOfTime = 0.4;
constexpr Decibels faintestUsed{-42};
/// The decay that is shown is that of the lowest partial as loud as this.
constexpr Decibels loudEnoughToShow{-15};
/// No figure is surer than these, and a doubt is of use up to this share of the unison's width.
constexpr Cents doubtOfAMiddle{0.15};
constexpr Cents leastOffsetDoubt{0.02};
constexpr double mostDoubtPerWidth = 0.2;

struct PartialMode {
    Hertz frequency;
    /// In nepers a second.
    double decay = 0;
    double energy = 0;
    /// At the start.
    double amplitude = 0;
};

struct PartialModes {
    Partial partial;
    /// Ascending.
    std::vector<PartialMode> modes;
    std::vector<std::pair<Seconds, Decibels>> envelope;
    /// Of the stretch in which the modes were found.
    Seconds length;

    /// With only its `count` strongest modes.
    [[nodiscard]] PartialModes strongest(std::size_t count) const {
        PartialModes fewer{partial, modes, {}, length};
        std::ranges::sort(fewer.modes, std::greater{}, &PartialMode::energy);
        fewer.modes.resize(std::min(count, modes.size()));
        std::ranges::sort(fewer.modes, std::less{}, &PartialMode::frequency);
        return fewer;
    }

    /// From each mode to the next.
    [[nodiscard]] std::vector<Cents> gaps() const {
        std::vector<Cents> between;
        for (std::size_t i = 1; i < modes.size(); ++i) {
            between.push_back(interval(modes[i - 1].frequency, modes[i].frequency));
        }
        return between;
    }

    /// How far apart two strings could be without showing more than it does: twice the RMS distance of its
    /// energy from the middle, or what is too slow a beat to be seen.
    [[nodiscard]] Cents widthBound() const {
        double energy = 0;
        double squares = 0;
        for (const PartialMode& one : modes) {
            energy += one.energy;
            for (const PartialMode& other : modes) {
                squares += one.energy * other.energy * square(interval(one.frequency, other.frequency).value);
            }
        }
        return {std::max(std::sqrt(2 * squares) / energy,
                         centsPerNeper * leastBeats / length.value / partial.frequency.value)};
    }

    [[nodiscard]] Hertz middle() const {
        Hertz sum;
        for (const PartialMode& mode : modes) {
            sum += mode.frequency;
        }
        return sum / static_cast<double>(modes.size());
    }

    /// Nakamura's criterion in what can be heard: with ΔL/L above R/sqrt(L/C) the modes differ in
    /// frequency and share a decay, and below it they share a frequency and differ in decay.
    [[nodiscard]] Unison::Motion motion() const {
        for (std::size_t i = 0; i < modes.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                if (std::abs(modes[i].decay - modes[j].decay) >
                    turn * (modes[i].frequency - modes[j].frequency).value) {
                    return Unison::Motion::Coupled;
                }
            }
        }
        return modes.size() > 1 ? Unison::Motion::Beating : Unison::Motion::Single;
    }

    /// The bridge draws beating modes together, by at most as much as if it caused all of their decay.
    [[nodiscard]] Cents mostPull() const {
        const double half = turn * (modes.back().frequency - modes.front().frequency).value / 2;
        const double decay = std::ranges::max(modes, std::less{}, &PartialMode::decay).decay;
        return {centsPerNeper * (std::hypot(half, decay) - half) / (turn * partial.frequency.value)};
    }
};

PartialModes modesOf(SoundView note, const Partial& partial, Hertz spacing) {
    const double band = std::max(narrowestUnisonBand.value, bandPerFrequency * partial.frequency.value);
    const auto stride = static_cast<std::size_t>(note.rate.value / band);
    const double step = static_cast<double>(stride) / note.rate.value;
    const Demodulator demodulator(
        note.rate, Seconds{std::max(stepsPerWindow * step, periodsPerUnisonWindow / spacing.value)});
    const std::span<const float> samples = note.part(attack, longestUsed).samples;
    PartialModes found{partial};
    std::vector<std::complex<double>> baseband;
    for (std::size_t first = 0; first + demodulator.size() <= samples.size(); first += stride) {
        const double time = static_cast<double>(first) / note.rate.value;
        baseband.push_back(demodulator.at(samples.subspan(first, demodulator.size()), partial.frequency) *
                           std::polar(1.0, -turn * partial.frequency.value * time));
        found.envelope.emplace_back(attack + Seconds{time} + demodulator.length() / 2,
                                    powerLevel(std::norm(baseband.back())));
    }
    // The last tenth may hold the damper's fall, which is no free decay.
    baseband.resize(std::min(mostSamples, baseband.size() * 9 / 10));
    found.length = Seconds{step * static_cast<double>(baseband.size())};

    std::vector<DampedSinusoid> lines = findDampedSinusoids(baseband, mostStrings + 2);
    std::ranges::sort(lines, std::greater{}, &DampedSinusoid::energy);
    for (const DampedSinusoid& line : lines) {
        if (line.energy >= leastShare * lines.front().energy && found.modes.size() < mostStrings) {
            found.modes.push_back({partial.frequency + Hertz{line.exponent.imag() / (turn * step)},
                                   -line.exponent.real() / step, line.energy, std::abs(line.amplitude)});
        }
    }
    std::ranges::sort(found.modes, std::less{}, &PartialMode::frequency);
    return found;
}

bool agree(std::span<const Cents> a, std::span<const Cents> b) {
    return std::ranges::equal(
        a, b, [](Cents one, Cents other) { return abs(one - other) <= agreement + one * agreementShare; });
}

/// The weakest mode's amplitude against the strongest's, in the median of these partials.
double balanceOf(const std::vector<PartialModes>& partials) {
    std::vector<double> ratios;
    for (const PartialModes& each : partials) {
        const auto [weakest, strongest] = std::ranges::minmax(each.modes, std::less{}, &PartialMode::amplitude);
        ratios.push_back(weakest.amplitude / strongest.amplitude);
    }
    return median(ratios);
}

/// The most partials that agree on the gaps between `count` strings. None if they are too few to be believed.
std::vector<PartialModes> witnessesOf(const std::vector<PartialModes>& all, std::size_t count) {
    std::vector<PartialModes> beating;
    for (const PartialModes& each : all) {
        if (PartialModes fewer = each.strongest(count);
            fewer.modes.size() == count && fewer.motion() == Unison::Motion::Beating) {
            beating.push_back(std::move(fewer));
        }
    }
    std::vector<PartialModes> best;
    for (const PartialModes& candidate : beating) {
        const std::vector<Cents> gaps = candidate.gaps();
        const Cents narrowest = std::ranges::min(gaps);
        std::vector<PartialModes> witnesses;
        std::ranges::copy_if(beating, std::back_inserter(witnesses),
                             [&](const PartialModes& each) { return agree(gaps, each.gaps()); });
        const auto able = std::ranges::count_if(all, [&](const PartialModes& each) {
            return (transposed(each.partial.frequency, narrowest) - each.partial.frequency).value *
                       each.length.value >=
                   leastBeats;
        });
        if (std::ranges::max(gaps) >= widestClean && witnesses.size() > best.size() &&
            witnesses.size() >= (all.size() > 3 ? 3U : 2U) &&
            static_cast<double>(witnesses.size()) >= leastWitnessShare * static_cast<double>(able)) {
            best = std::move(witnesses);
        }
    }
    return best.empty() || balanceOf(best) >= leastBalance ? best : std::vector<PartialModes>();
}

/// The middle one of the upper half of the partials, which show a mistuning best.
Cents widthBoundOf(const std::vector<PartialModes>& all) {
    std::vector<Cents> bounds;
    std::ranges::transform(std::span(all).subspan(all.size() / 2), std::back_inserter(bounds),
                           &PartialModes::widthBound);
    return finestBound * std::ceil(median(bounds) / finestBound);
}

Hertz centreOf(const std::vector<PartialModes>& witnesses, const Measurement& measured) {
    if (witnesses.size() < 3 || !measured.inharmonicity) {
        return witnesses.front().partial.number == 1 ? witnesses.front().middle() : measured.firstPartial;
    }
    // The measurement leans towards the loudest string; the middle of the modes does not.
    std::vector<Partial> middles;
    middles.reserve(witnesses.size());
    for (const PartialModes& witness : witnesses) {
        middles.push_back({witness.partial.number, witness.middle(), witness.partial.level, doubtOfAMiddle});
    }
    return fitString(middles, {measured.firstPartial, *measured.inharmonicity}).string.firstPartial;
}

/// None if the bridge may have pulled them too far.
std::vector<Unison::String> stringsFrom(std::vector<PartialModes> witnesses, Hertz centre) {
    // The better half: those that the bridge can have pulled least.
    std::ranges::sort(witnesses, std::less{}, &PartialModes::mostPull);
    witnesses.resize(std::min(witnesses.size(), std::max<std::size_t>(3, witnesses.size() / 2)));
    std::vector<Unison::String> strings;
    for (std::size_t i = 0; i < witnesses.front().modes.size(); ++i) {
        std::vector<double> offsets;
        offsets.reserve(witnesses.size());
        for (const PartialModes& witness : witnesses) {
            offsets.push_back(interval(witness.middle(), witness.modes[i].frequency).value);
        }
        const Cents offset{median(offsets)};
        std::ranges::transform(offsets, offsets.begin(),
                               [&](double each) { return std::abs(each - offset.value); });
        const Cents doubt{std::hypot(deviationPerMedian * median(offsets),
                                     witnesses[witnesses.size() / 2].mostPull().value / 2,
                                     leastOffsetDoubt.value)};
        strings.push_back({transposed(centre, offset), offset, doubt});
    }
    const Cents width = *strings.back().offset - *strings.front().offset;
    if (std::ranges::any_of(strings, [&](const Unison::String& string) {
            return string.uncertainty > std::max(mostUsefulDoubt, width * mostDoubtPerWidth);
        })) {
        strings.clear();
    }
    return strings;
}

} // namespace

std::optional<Unison> resolveUnison(SoundView note, const Measurement& measured, int stringCount) {
    if (note.duration() < measuringTime(measured.firstPartial) * leastShareOfTime) {
        return std::nullopt;
    }
    std::vector<PartialModes> all;
    for (const Partial& partial : measured.partials) {
        if (partial.number <= highestUsed && partial.level > faintestUsed) {
            if (PartialModes found = modesOf(note, partial, measured.firstPartial); !found.modes.empty()) {
                all.push_back(std::move(found));
            }
        }
    }
    if (all.empty()) {
        return std::nullopt;
    }
    const auto loud = std::ranges::find_if(
        all, [](const PartialModes& each) { return each.partial.level > loudEnoughToShow; });
    const PartialModes& heard = loud != all.end() ? *loud : all.front();
    Unison unison{.motion = heard.motion(), .partial = heard.partial.number, .decay = heard.envelope};
    const Decibels loudest =
        std::ranges::max(unison.decay, std::less{}, &std::pair<Seconds, Decibels>::second).second;
    for (auto& [time, level] : unison.decay) {
        level -= loudest;
    }

    for (int count = std::min(stringCount, mostStrings); count > 1 && unison.strings.empty(); --count) {
        if (const std::vector<PartialModes> witnesses = witnessesOf(all, count); !witnesses.empty()) {
            unison.strings = stringsFrom(witnesses, centreOf(witnesses, measured));
        }
    }
    const Cents bound = widthBoundOf(all);
    unison.verdict = stringCount <= 1          ? Unison::Verdict::OneString
                     : !unison.strings.empty() ? Unison::Verdict::Apart
                     : bound <= widestClean    ? Unison::Verdict::Clean
                                               : Unison::Verdict::CannotTell;
    switch (unison.verdict) {
    case Unison::Verdict::Apart:
        // Strings that part in the upper partials and not in this one are held together here.
        unison.motion = heard.strongest(unison.strings.size()).motion() == Unison::Motion::Beating
                            ? Unison::Motion::Beating
                            : Unison::Motion::Coupled;
        break;
    case Unison::Verdict::Clean:
        unison.within = bound;
        break;
    case Unison::Verdict::OneString:
        unison.motion = Unison::Motion::Single;
        break;
    case Unison::Verdict::CannotTell:
        break;
    }
    if (unison.strings.empty()) {
        const bool known =
            unison.verdict != Unison::Verdict::CannotTell && unison.motion == Unison::Motion::Single;
        unison.strings = {
            {measured.firstPartial, known ? std::optional(Cents{}) : std::nullopt, measured.pitchUncertainty}};
    }
    if (unison.motion == Unison::Motion::Beating && unison.verdict == Unison::Verdict::Apart) {
        // One partial's own modes can be echoes; the offsets are those of many.
        const Hertz partial = heard.partial.frequency;
        unison.beat = transposed(partial, *unison.strings.back().offset) -
                      transposed(partial, *unison.strings.front().offset);
    } else if (unison.motion == Unison::Motion::Beating) {
        const PartialModes two = heard.strongest(2);
        unison.beat = two.modes.back().frequency - two.modes.front().frequency;
    }
    return unison;
}

} // namespace railsback
