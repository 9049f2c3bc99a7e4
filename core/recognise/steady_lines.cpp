#include "core/recognise/steady_lines.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

constexpr Seconds moment{0.35};
constexpr Hertz highestLine{9000};
constexpr Decibels leastLineClearance{14};
constexpr Decibels drowned{8};

} // namespace

std::vector<Peak> steadyLinesIn(const Strike& strike) {
    // The very end is left out, where a file may be faded.
    const SoundView note = strike.note();
    const Seconds last = std::min(note.duration() * 0.88, Seconds{5}) - moment;
    const bool hasLead = strike.lead >= moment;
    if (last < (hasLead ? moment : moment * 2.5)) {
        return {};
    }
    const Spectrum late = powerSpectrum(note.part(last, moment), highestLine);
    std::vector<Peak> lines = findPeaks(late, leastLineClearance, Cents{0});
    // A partial that beats can be as loud at two moments, but hardly at three.
    for (const SoundView earlier :
         {hasLead ? strike.before().part(strike.lead - moment) : note.part(last * 0.55, moment),
          note.part(last * 0.8, moment)}) {
        if (lines.empty()) {
            break;
        }
        const Spectrum spectrum = powerSpectrum(earlier, highestLine);
        std::erase_if(lines, [&](const Peak& line) {
            const std::optional<Peak> then =
                strongestPeakNear(spectrum, line.frequency, spectrum.resolution, Decibels{6});
            if (!then) {
                return true;
            }
            const double noise = 2 / amplitudeOf(std::min(line.clearance, then->clearance));
            return abs(then->level - line.level) > Decibels{0.3 + 8.7 * noise} ||
                   abs(then->frequency - line.frequency) > spectrum.resolution * (0.04 + noise);
        });
    }
    // A bass partial's aftersound can be as steady as a hum, but it began louder.
    if (!hasLead && !lines.empty()) {
        const Spectrum first = powerSpectrum(note.part(Seconds{0.1}, moment), highestLine);
        std::erase_if(lines, [&](const Peak& line) {
            const std::optional<Peak> then =
                strongestPeakNear(first, line.frequency, first.resolution, Decibels{6});
            return then && then->level > line.level + Decibels{2} &&
                   abs(then->frequency - line.frequency) < first.resolution * 0.2;
        });
    }
    return lines;
}

void removeLines(Spectrum& spectrum, std::span<const Peak> lines) {
    for (const Peak& line : lines) {
        const std::optional<Peak> here =
            strongestPeakNear(spectrum, line.frequency, spectrum.resolution + Hertz{0.2}, Decibels{0});
        if (!here || here->level > line.level + drowned) {
            continue;
        }
        const double power = 3 * square(amplitudeOf(line.level));
        const Hertz reach = spectrum.resolution * 20;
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
