#include "core/live/blow_odds.h"

#include "core/dsp/demodulator.h"
#include "core/live/string_plan.h"
#include "core/recognise/hop.h"
#include "core/recognise/partial_changes.h"

namespace railsback {

namespace {

/// The traits are taken from this many of the loudest partials.
constexpr std::size_t partialsJudged = 8;

/// All the partials of a voice waver, and of a string only those that meet another line. So this share decides.
constexpr double steadiestShare = 0.25;
/// Even a soft blow sounds the partials up to this pitch, or this many of them.
constexpr Hertz hammersReach{3500};
constexpr double partialsOfAFullNote = 20;

/// Less than any recorded string.
constexpr Cents mostWaverOfATone{0.2};

/// One partial, hop by hop.
struct PartialCourse {
    double meanAmplitude = 0;
    Cents waver;
};

PartialCourse courseOf(Hertz frequency, SoundView note, const Demodulator& demodulator) {
    const auto hop = static_cast<std::size_t>(liveHop.value * note.rate.value);
    const double radiansPerHop = turn * (frequency / note.rate) * static_cast<double>(hop);
    PartialCourse course;
    std::complex<double> last;
    double weights = 1e-30;
    double sum = 0;
    double squares = 0;
    double steps = 0;
    for (std::size_t start = hop; start + demodulator.size() <= note.samples.size(); start += hop) {
        const std::complex<double> now =
            demodulator.at(note.samples.subspan(start, demodulator.size()), frequency);
        const std::complex<double> step =
            now * std::conj(std::exchange(last, now)) * std::polar(1.0, -radiansPerHop);
        weights += std::abs(step);
        sum += std::abs(step) * std::arg(step);
        squares += std::abs(step) * square(std::arg(step));
        course.meanAmplitude += (std::abs(now) - course.meanAmplitude) / ++steps;
    }
    course.waver = Cents{std::sqrt(std::max(0.0, squares / weights - square(sum / weights))) * centsPerNeper /
                         radiansPerHop};
    return course;
}

/// The logarithm of how much likelier the B is for this piano than for another sound.
double evidenceOfB(const BlowTraits& traits, const BlowContext& context, const BlowSigns& signs) {
    const KnownString& expected = context.expected;
    if (!traits.string) {
        return std::log(std::lerp(signs.oddString, signs.trebleWithoutB, trebleShare(traits.pitch)));
    }
    const double density =
        studentDensity(std::log(traits.string->string.inharmonicity / expected.string.inharmonicity),
                       std::hypot(signs.leastDoubtOfB, traits.string->uncertainty, expected.uncertainty));
    return std::log(std::lerp(density * signs.otherSoundsLogB, 1.0,
                              context.touch ? signs.oddStringOfThisPiano : signs.oddString));
}

/// The level of the sound, raised towards the touch by as much as its register may be fainter.
Decibels levelTowards(Decibels touch, const BlowTraits& traits, const BlowSigns& signs) {
    const double height = ramp(midiPosition(traits.pitch), (keys::C6 - 12).midi, keys::C8.midi);
    return nearestBetween(traits.level, traits.level + signs.faintnessAtC8 * height, touch);
}

} // namespace

BlowTraits traitsOf(const BlowSound& sound, const Measurement& heard) {
    const Hertz pitch = heard.firstPartial;
    BlowTraits traits{.pitch = pitch,
                      .richness = static_cast<double>(heard.partials.size()) /
                                  std::clamp(hammersReach / pitch, 1.0, partialsOfAFullNote),
                      .isCertain = sound.certain};
    if (heard.inharmonicity) {
        traits.string = {{pitch, *heard.inharmonicity}, heard.inharmonicityUncertainty};
    }
    const Seconds window = partingWindow(pitch);
    const Demodulator demodulator(sound.note.rate, window);
    std::vector<Cents> wavers;
    double gained = 0;
    double sudden = 0;

    double all = 1e-30;
    for (const PartialChange& change : changesOf(sound, heard.loudest(partialsJudged), window)) {
        const PartialCourse course = courseOf(change.frequency, sound.note, demodulator);
        wavers.push_back(course.waver);
        const double amplitude = std::max(change.after, course.meanAmplitude) + 1e-30;
        // A high partial beats too fast for its phase to be foreseen, so only its rise counts.
        const double fresh =
            std::lerp(change.fresh, std::max(0.0, change.after - change.before), trebleShare(change.frequency));
        gained += square(fresh);
        sudden += fresh / std::sqrt(amplitude);

        all += std::sqrt(amplitude);
    }
    traits.level = powerLevel(gained);
    traits.suddenness = sudden / all;

    traits.waver = wavers.empty() ? Cents{} : quantile(std::move(wavers), steadiestShare);
    return traits;
}

double logOddsOfABlow(const BlowTraits& traits, const BlowContext& context, const BlowSigns& signs) {
    Decibels level;
    if (context.lastOnString) {
        level = traits.level - std::min(*context.lastOnString, context.touch.value_or(*context.lastOnString));
    } else if (context.touch) {
        level = levelTowards(*context.touch, traits, signs) - *context.touch;
    }
    double byB = evidenceOfB(traits, context, signs);
    // The right B says nothing for a string that was ringing anyway.
    byB = context.lastOnString ? std::min(byB, byB * (1 - signs.slowness.shareAt(traits.suddenness))) : byB;
    const double waveringShare =
        std::lerp(1.0, signs.waveringShareOfStrings, context.lastOnString ? 1 : trebleShare(traits.pitch));
    // A bass string rings on under its next blow, and that hides the onset.
    const double onsetShare = context.lastOnString && traits.pitch < bassBelow ? 0.5 : 1;
    // A tuning fork or a tone generator is read too, however it begins.
    const bool isTone = !traits.string && traits.waver < mostWaverOfATone && !context.lastOnString;
    // The fainter a sound is, the more hangs on its B.
    return signs.plainBlow + byB * (1 + signs.faintness.shareAt(level.value)) -
           signs.faintness.at(level.value) - (isTone ? 0 : signs.slowness.at(traits.suddenness) * onsetShare) -
           signs.wavering.at(std::log2(traits.waver.value + 1e-3)) *
               (waveringShare + signs.thinness.at(traits.richness)) -
           (context.touch && !context.lastOnString ? signs.strayPitch.at(context.fromKey.value) : 0) *
               signs.thinness.shareAt(traits.richness) -
           (traits.isCertain ? 0 : signs.uncertainOnset * (context.lastOnString ? onsetShare : 0.5));
}

std::optional<Decibels> touchAfter(const BlowTraits& traits, const BlowContext& context,
                                   const BlowSigns& signs) {
    if (evidenceOfB(traits, context, signs) <= 0) {
        return context.touch;
    }
    const Decibels touch = context.touch.value_or(traits.level);
    const Decibels level = levelTowards(touch, traits, signs);
    return std::max(level - signs.mostAboveTheTouch, touch + (level - touch) * signs.shareInTheTouch);
}

} // namespace railsback
