#include "core/recognise/split_unison.h"

#include "core/base/statistics.h"
#include "core/dsp/spectrum.h"

#include <array>

namespace railsback {

namespace {

constexpr Cents scanStep{2};
/// Higher partials of two strings at different tensions no longer keep the same distance.
constexpr int partialsScanned = 14;
/// The lever smears the lines of a longer stretch.
constexpr Seconds longestScan{0.33};
/// A line is this many resolutions wide to either side, under a Hann window.
constexpr double halfLine = 2;

// The constants from here on are empirical; job_score_test and key_state_test would show them wrong.
/// A partial's level counts down to this far under its strongest line.
constexpr Decibels deepestLevel{-24};
/// A partial has its full weight from this far above the noise floor, and none at half of that. Its weight also
/// grows with this root of its power.
constexpr Decibels fullWeightFrom{30};
constexpr double weightByPower = 0.125;
/// A line that has lost half its power since before the blow is the ringing of an earlier one.
constexpr double mostFall = 2;
/// A string reaches this in the scan, and a chance alignment of other partials does not.
constexpr Decibels weakestString{-11};
/// One hammer strikes all strings, so one is within this of two others together, and the scan dips between.
constexpr Decibels mostUnevenness{-9};
constexpr Decibels leastDip{4};

/// A comb filter that is moved across a range of pitch, step by step.
class CombScan {
public:
    /// `strings` are the steps, ascending.
    CombScan(const Spectrum& now, const Spectrum& before, std::vector<StiffString> strings, Cents leastSplit)
        : m_strings(std::move(strings)), m_lineWidth(now.resolution * halfLine) {
        for (int number = 1; number <= partialsScanned && m_strings.back().partial(number) < now.top();
             ++number) {
            std::vector<double> powers;
            powers.reserve(m_strings.size());
            double strongest = 1e-30;
            for (const StiffString& string : m_strings) {
                const int bin = now.binAt(string.partial(number));
                strongest = std::max<double>(strongest, now.power[bin]);
                powers.push_back(
                    bin < before.size() && before.power[bin] > mostFall * now.power[bin] ? 0 : now.power[bin]);
            }

            const Hertz from = m_strings.front().partial(number);
            // A partial whose line is wider than the least split cannot show it.
            const double resolved = std::min(1.0, (transposed(from, leastSplit) - from) / m_lineWidth);
            const double clear =
                ramp(powerLevel(strongest / now.floor[now.binAt(from)]) / fullWeightFrom, 0.5, 1);
            Tooth& tooth =
                m_teeth.emplace_back(Tooth{number, resolved * clear * std::pow(strongest, weightByPower)});
            std::ranges::transform(powers, std::back_inserter(tooth.levels), [&](double power) {
                return std::max(deepestLevel, powerLevel(power / strongest));
            });
        }
    }

    [[nodiscard]] const StiffString& stringAt(int step) const { return m_strings[step]; }

    /// The mean level of the lines at the partials of that string. Those are left out that may be other
    /// partials of the `known` strings, since high partials lie closer together than the range is wide.
    [[nodiscard]] Decibels levelAt(int step, std::span<const StiffString> known = {}) const {
        Decibels sum;
        double weights = 0;
        for (const Tooth& tooth : m_teeth) {
            const auto isItsNeighbour = [&](const StiffString& other) {
                const Hertz frequency = stringAt(step).partial(tooth.number);
                return other.distanceToNearestPartial(frequency) < m_lineWidth &&
                       std::lround(other.partialNumberAt(frequency)) != tooth.number;
            };
            if (std::ranges::none_of(known, isItsNeighbour)) {
                sum += tooth.levels[step] * tooth.weight;
                weights += tooth.weight;
            }
        }
        return weights > 0 ? sum / weights : deepestLevel;
    }

private:
    struct Tooth {
        int number = 1;
        double weight = 0;
        /// At each step, against the strongest line that this partial has in the range.
        std::vector<Decibels> levels;
    };

    std::vector<StiffString> m_strings;
    Hertz m_lineWidth;
    std::vector<Tooth> m_teeth;
};

/// Tension lowers B with the square of the pitch. A recorder's clock changes the pitch and leaves B.
std::array<CombScan, 2> scansOf(const BlowSound& sound, const StiffString& known, Hertz lowest, int steps,
                                Cents leastSplit) {
    const SoundView note = sound.note.part({}, longestScan);
    const Spectrum now = powerSpectrum(note, highestLine);
    const Seconds lead = sound.before.duration() - note.duration();
    const Spectrum before =
        lead >= Seconds{} ? spectrumWithoutFloor(sound.before.part(lead), highestLine) : Spectrum{};
    std::vector<StiffString> byTension;
    std::vector<StiffString> byClock;
    for (int step = 0; step < steps; ++step) {
        const Hertz pitch = transposed(lowest, scanStep * step);
        byTension.push_back({pitch, known.inharmonicity * square(known.firstPartial / pitch)});
        byClock.push_back({pitch, known.inharmonicity});
    }
    return {CombScan(now, before, std::move(byTension), leastSplit),
            CombScan(now, before, std::move(byClock), leastSplit)};
}

} // namespace

std::optional<StringPair> findSplitUnison(const BlowSound& sound, PitchRange range, const StiffString& known,
                                          Cents leastSplit) {
    const auto steps = static_cast<int>(interval(range.lowest, range.highest) / scanStep);
    const std::array scans = scansOf(sound, known, range.lowest, steps, leastSplit);
    const auto scanAt = [&](int step) -> const CombScan& {
        return scans[scans[0].levelAt(step) >= scans[1].levelAt(step) ? 0 : 1];
    };
    std::vector<Decibels> levels;
    levels.reserve(steps);
    for (int step = 0; step < steps; ++step) {
        levels.push_back(std::max(scans[0].levelAt(step), scans[1].levelAt(step)));
    }
    const Decibels least = std::max(weakestString, std::ranges::max(levels) + mostUnevenness);
    std::vector<int> summits;
    for (int step = 1; step < steps - 1; ++step) {
        if (levels[step] > least && levels[step] >= std::max(levels[step - 1], levels[step + 1])) {
            summits.push_back(step);
        }
    }
    std::ranges::stable_sort(summits, std::greater{}, [&](int step) { return levels[step]; });
    std::vector<int> found;
    std::vector<StiffString> strings;
    for (const int step : summits) {
        const auto standsApartFrom = [&](int other) {
            return *std::min_element(levels.begin() + std::min(step, other),
                                     levels.begin() + std::max(step, other)) +
                       leastDip <
                   levels[step];
        };
        if (std::ranges::all_of(found, standsApartFrom) && scanAt(step).levelAt(step, strings) > least) {
            found.push_back(step);
            strings.push_back(scanAt(step).stringAt(step));
        }
    }
    std::ranges::sort(strings, std::less{}, &StiffString::firstPartial);
    return !strings.empty() && interval(strings.front().firstPartial, strings.back().firstPartial) >= leastSplit
               ? std::optional(StringPair{strings.front(), strings.back()})
               : std::nullopt;
}

} // namespace railsback
