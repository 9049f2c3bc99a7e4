#include "core/recognise/split_unison.h"

#include "core/base/statistics.h"
#include "core/dsp/spectrum.h"

namespace railsback {

namespace {

constexpr Cents scanStep{2};
/// Higher partials of two strings at different tensions no longer keep the same distance.
constexpr int partialsScanned = 14;
/// The lever smears the lines of a longer stretch.
constexpr Seconds longestScan{0.33};
/// Empirical from here on; job_score_test and key_state_test would show them wrong.
/// A partial's level counts down to this far under its strongest line.
constexpr Decibels deepestLevel{-24};
/// A partial has its full weight from this far above the noise floor, and none at half of that.
constexpr Decibels fullWeightFrom{30};
/// A string reaches this in the scan, and a chance alignment of other partials does not.
constexpr Decibels weakestString{-9};
/// One hammer strikes both strings, so their levels are within this of each other, and the scan dips between.
constexpr Decibels mostUnevenness{-6};
constexpr Decibels leastDip{4};

/// For each pitch in the range, the mean level of the lines at its partials, each against the strongest line
/// that this partial has in the range. A string that still rings from an earlier blow is left out.
std::vector<Decibels> combScan(const BlowSound& sound, const StiffString& lowest, int steps, Cents leastSplit) {
    const SoundView note = sound.note.part({}, longestScan);
    const Spectrum now = powerSpectrum(note, highestLine);
    const Spectrum before =
        sound.before.duration() >= note.duration()
            ? spectrumWithoutFloor(sound.before.part(sound.before.duration() - note.duration()), highestLine)
            : Spectrum{};
    std::vector<Decibels> scan(steps);
    double weights = 0;
    std::vector<double> powers(steps);
    for (int number = 1; number <= partialsScanned; ++number) {
        const Hertz from = lowest.partial(number);
        if (transposed(from, scanStep * steps) > now.top()) {
            break;
        }
        const double ratio = frequencyRatio(scanStep);
        Hertz frequency = from;
        for (double& power : powers) {
            const int bin = now.binAt(frequency);
            power = now.power[bin] * (bin < before.size() && before.power[bin] > 2 * now.power[bin] ? 0 : 1);
            frequency = frequency * ratio;
        }
        const double strongest = std::ranges::max(powers) + 1e-30;
        // A partial whose line is wider than the least split cannot show it.
        const double resolved = std::min(1.0, (transposed(from, leastSplit) - from) / (now.resolution * 2));
        const double weight = resolved * std::pow(strongest, 0.125) *
                              ramp(powerLevel(strongest / now.floor[now.binAt(from)]) / fullWeightFrom, 0.5, 1);
        for (int step = 0; step < steps && weight > 0; ++step) {
            scan[step] += std::max(deepestLevel, powerLevel(powers[step] / strongest)) * weight;
        }
        weights += weight;
    }
    for (Decibels& level : scan) {
        level = level / (weights + 1e-30);
    }
    return scan;
}

} // namespace

std::optional<StringPair> findSplitUnison(const BlowSound& sound, PitchRange range, Inharmonicity inharmonicity,
                                          Cents leastSplit) {
    const auto steps = static_cast<int>(interval(range.lowest, range.highest) / scanStep);
    const std::vector<Decibels> scan = combScan(sound, {range.lowest, inharmonicity}, steps, leastSplit);
    const auto strongest = static_cast<int>(std::ranges::max_element(scan) - scan.begin());
    // The furthest summit on either side that is a string of its own.
    const auto outermost = [&](int direction) {
        int found = strongest;
        Decibels dip = scan[strongest];
        for (int step = strongest + direction; step > 0 && step < steps - 1; step += direction) {
            dip = std::min(dip, scan[step]);
            if (scan[step] >= std::max(scan[step - 1], scan[step + 1]) &&
                scan[step] > std::max({dip + leastDip, scan[strongest] + mostUnevenness, weakestString})) {
                found = step;
                dip = scan[step];
            }
        }
        return StiffString{transposed(range.lowest, scanStep * found), inharmonicity};
    };
    const StringPair strings{outermost(-1), outermost(1)};
    return interval(strings[0].firstPartial, strings[1].firstPartial) >= leastSplit ? std::optional(strings)
                                                                                    : std::nullopt;
}

} // namespace railsback
