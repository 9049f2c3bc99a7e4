#include "core/measure/unison.h"

#include "core/base/statistics.h"
#include "core/dsp/damped_sinusoids.h"
#include "core/dsp/demodulator.h"
#include "core/measure/measure.h"
#include "core/measure/string_fit.h"

#include <array>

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

struct PartialMode {
    Hertz frequency;
    /// In nepers a second.
    double decay = 0;
};

struct PartialModes {
    Partial partial;
    /// Ascending.
    std::vector<PartialMode> modes;
    std::vector<std::pair<Seconds, Decibels>> envelope;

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
    // A band of about 40 cents to either side, sampled until the partial has died.
    const double band = std::max(16.0, 0.046 * partial.frequency.value);
    const auto stride = static_cast<std::size_t>(note.rate.value / band);
    const double step = static_cast<double>(stride) / note.rate.value;
    const Demodulator demodulator(note.rate, Seconds{std::max(3 * step, 5 / spacing.value)});
    const std::span<const float> samples = note.part(attack, Seconds{8}).samples;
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

    std::vector<DampedSinusoid> lines = findDampedSinusoids(baseband, mostStrings + 2);
    std::ranges::sort(lines, std::greater{}, &DampedSinusoid::energy);
    for (const DampedSinusoid& line : lines) {
        if (line.energy >= leastShare * lines.front().energy && found.modes.size() < mostStrings) {
            found.modes.push_back({partial.frequency + Hertz{line.exponent.imag() / (turn * step)},
                                   -line.exponent.real() / step});
        }
    }
    std::ranges::sort(found.modes, std::less{}, &PartialMode::frequency);
    return found;
}

/// The beating partials that show the number of strings which most of them show.
std::vector<const PartialModes*> witnessesAmong(const std::vector<PartialModes>& all) {
    std::array<std::vector<const PartialModes*>, mostStrings + 1> byCount;
    for (const PartialModes& each : all) {
        if (each.motion() != Unison::Motion::Coupled) {
            byCount.at(each.modes.size()).push_back(&each);
        }
    }
    // A string can hide in one partial, but can hardly be invented by several.
    for (int count = mostStrings; count > 1; --count) {
        if (3 * byCount.at(count).size() >= all.size() || byCount.at(count).size() >= 3) {
            return byCount.at(count);
        }
    }
    return {};
}

Hertz centreOf(const std::vector<PartialModes>& all, const std::vector<const PartialModes*>& witnesses,
               const Measurement& measured) {
    if (witnesses.size() < 3 || !measured.inharmonicity) {
        return all.front().partial.number == 1 && all.front().motion() == Unison::Motion::Beating
                   ? all.front().middle()
                   : measured.firstPartial;
    }
    // The measurement leans towards the loudest string; the middle of the modes does not.
    std::vector<Partial> middles;
    middles.reserve(witnesses.size());
    for (const PartialModes* witness : witnesses) {
        middles.push_back({witness->partial.number, witness->middle(), witness->partial.level, Cents{0.15}});
    }
    return fitString(middles, {measured.firstPartial, *measured.inharmonicity}).string.firstPartial;
}

std::vector<Unison::String> stringsFrom(std::vector<const PartialModes*> witnesses, Hertz centre) {
    // The better half: those that the bridge can have pulled least.
    std::ranges::sort(witnesses, std::less{}, &PartialModes::mostPull);
    witnesses.resize(std::min(witnesses.size(), std::max<std::size_t>(3, witnesses.size() / 2)));
    std::vector<Unison::String> strings;
    for (std::size_t i = 0; i < witnesses.front()->modes.size(); ++i) {
        std::vector<double> offsets;
        offsets.reserve(witnesses.size());
        for (const PartialModes* witness : witnesses) {
            offsets.push_back(interval(witness->middle(), witness->modes[i].frequency).value);
        }
        const Cents offset{median(offsets)};
        std::ranges::transform(offsets, offsets.begin(),
                               [&](double each) { return std::abs(each - offset.value); });
        const Cents doubt{
            std::hypot(1.48 * median(offsets), witnesses[witnesses.size() / 2]->mostPull().value / 2, 0.02)};
        strings.push_back({transposed(centre, offset), offset, doubt});
    }
    const Cents width = *strings.back().offset - *strings.front().offset;
    if (std::ranges::any_of(strings, [&](const Unison::String& string) {
            return string.uncertainty > std::max(mostUsefulDoubt, width / 5);
        })) {
        std::ranges::fill(strings, Unison::String{centre});
    }
    return strings;
}

} // namespace

std::optional<Unison> resolveUnison(SoundView note, const Measurement& measured) {
    if (note.duration() < measuringTime(measured.firstPartial) * 0.4) {
        return std::nullopt;
    }
    std::vector<PartialModes> all;
    for (const Partial& partial : measured.partials) {
        if (partial.number <= highestUsed && partial.level > Decibels{-42}) {
            if (PartialModes found = modesOf(note, partial, measured.firstPartial); !found.modes.empty()) {
                all.push_back(std::move(found));
            }
        }
    }
    if (all.empty()) {
        return std::nullopt;
    }
    const auto loud =
        std::ranges::find_if(all, [](const PartialModes& each) { return each.partial.level > Decibels{-15}; });
    const PartialModes& heard = loud != all.end() ? *loud : all.front();
    Unison unison{.motion = heard.motion(), .partial = heard.partial.number, .decay = heard.envelope};
    const Decibels loudest =
        std::ranges::max(unison.decay, std::less{}, &std::pair<Seconds, Decibels>::second).second;
    for (auto& [time, level] : unison.decay) {
        level -= loudest;
    }

    const std::vector<const PartialModes*> witnesses = witnessesAmong(all);
    const Hertz centre = centreOf(all, witnesses, measured);
    if (!witnesses.empty()) {
        unison.strings = stringsFrom(witnesses, centre);
        // Strings that part in the upper partials and not in this one are held together here.
        unison.motion = unison.motion == Unison::Motion::Single ? Unison::Motion::Coupled : unison.motion;
    } else if (unison.motion == Unison::Motion::Single) {
        unison.strings = {{centre, Cents{0}, measured.pitchUncertainty}};
    } else {
        // A double decay with no beat in any partial may as well be one string, moving in two planes.
        unison.strings.assign(unison.motion == Unison::Motion::Beating ? heard.modes.size() : 1, {centre});
    }
    if (unison.motion == Unison::Motion::Beating) {
        unison.beat = heard.modes.back().frequency - heard.modes.front().frequency;
    }
    return unison;
}

} // namespace railsback
