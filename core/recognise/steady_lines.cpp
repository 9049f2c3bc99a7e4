#include "core/recognise/steady_lines.h"

#include "core/base/statistics.h"
#include "core/recognise/recognition.h"

namespace railsback {

namespace {

/// A blow is sampled at three moments of this length, which resolves the harmonics of a hum from a bass
/// note's partials.
constexpr Seconds moment{0.35};
/// The last moment ends at `lastShare` of the note, since a file's very end may be faded, and by
/// `latestMoment`.
constexpr double lastShare = 0.88;
constexpr Seconds latestMoment{5};
/// The other two begin at these shares of the last one's start. With a lead-in, the first lies in that instead.
constexpr double middleShare = 0.8;
constexpr double firstShare = 0.55;
/// Without a lead-in, the last moment must begin at least this many moments into the note.
constexpr double momentsWithoutLead = 2.5;
constexpr Seconds afterTheThump{0.1};

/// A line does no harm under a partial that is this much louder.
constexpr Decibels drowned{8};
/// To be sure of its side lobes, `overSubtraction` times a line's power is subtracted, over `skirtWidth`
/// resolutions to either side.
constexpr double overSubtraction = 3;
constexpr double skirtWidth = 20;
/// Decibels for a small relative change of amplitude.
constexpr double decibelsPerNeper = 8.7;

void keepThoseAsLoudIn(SoundView sound, std::vector<Peak>& lines, const SteadyLineLimits& limits) {
    if (lines.empty()) {
        return;
    }
    const Spectrum spectrum = powerSpectrum(sound, highestLine);
    std::erase_if(lines, [&](const Peak& line) {
        const std::optional<Peak> then =
            strongestPeakNear(spectrum, line.frequency, spectrum.resolution, limits.leastLineClearance / 2);
        if (!then) {
            return true;
        }
        const double noise = 2 / amplitudeOf(std::min(line.clearance, then->clearance));
        return abs(then->level - line.level) > limits.steadyLevel + Decibels{decibelsPerNeper * noise};
    });
}

} // namespace

std::vector<Peak> steadyLinesOfRoom(SoundView room, const SteadyLineLimits& limits) {
    const Seconds half = room.duration() / 2;
    if (half < moment / 4) {
        return {};
    }
    std::vector<Peak> lines =
        findPeaks(powerSpectrum(room.part(half), highestLine), limits.leastLineClearance, Cents{0});
    keepThoseAsLoudIn(room.part({}, half), lines, limits);
    return lines;
}

std::vector<Peak> steadyLinesIn(const Blow& blow, const SteadyLineLimits& limits) {
    const SoundView note = blow.note();
    const Seconds last = std::min(note.duration() * lastShare, latestMoment) - moment;
    const bool hasLead = blow.lead >= moment;
    if (last < (hasLead ? moment : moment * momentsWithoutLead)) {
        return {};
    }
    const Spectrum late = powerSpectrum(note.part(last, moment), highestLine);
    std::vector<Peak> lines = findPeaks(late, limits.leastLineClearance, Cents{0});
    // A partial that beats can be as loud at two moments, but hardly at three.
    for (const SoundView earlier :
         {hasLead ? blow.before().part(blow.lead - moment) : note.part(last * firstShare, moment),
          note.part(last * middleShare, moment)}) {

        keepThoseAsLoudIn(earlier, lines, limits);
    }
    // A bass partial's aftersound can be as steady as a hum, but it began louder.
    if (!hasLead && !lines.empty()) {
        const Spectrum first = powerSpectrum(note.part(afterTheThump, moment), highestLine);
        std::erase_if(lines, [&](const Peak& line) {
            const std::optional<Peak> then =
                strongestPeakNear(first, line.frequency, first.resolution, limits.leastLineClearance / 2);
            return then && then->level > line.level + limits.beganLouder &&
                   abs(then->frequency - line.frequency) < first.resolution * limits.sameLineWithin;
        });
    }
    return lines;
}

void removeLines(Spectrum& spectrum, std::span<const Peak> lines) {
    for (const Peak& line : lines) {
        const std::optional<Peak> here =
            strongestPeakNear(spectrum, line.frequency, spectrum.resolution * 1.5, Decibels{0});
        if (!here || here->level > line.level + drowned) {
            continue;
        }
        const double power = overSubtraction * square(amplitudeOf(line.level));
        const Hertz reach = spectrum.resolution * skirtWidth;
        for (int bin = spectrum.binAt(here->frequency - reach); bin <= spectrum.binAt(here->frequency + reach);
             ++bin) {
            // The envelope of the window's side lobes.
            const double distance =
                std::max(1.01, abs(spectrum.binWidth * bin - here->frequency) / spectrum.resolution);
            const double skirt = std::min(1.0, 2 / (turn * distance * (square(distance) - 1)));
            float& left = spectrum.power[bin];
            left =
                std::max(std::min(left, spectrum.floor[bin]), left - static_cast<float>(power * square(skirt)));
        }
    }
}

} // namespace railsback
