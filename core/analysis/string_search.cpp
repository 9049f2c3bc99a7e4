#include "core/analysis/string_search.h"

#include "core/dsp/statistics.h"
#include "core/music/key.h"
#include "core/music/typical_piano.h"

#include <array>

namespace railsback {

namespace {

constexpr int mostPartials = 40;
constexpr int highestAnchorPartial = 24;
constexpr std::size_t anchorCount = 10;
constexpr std::size_t mostPeaks = 64;
/// A struck string sounds its partials at least this far up, unlike a resonance of the case.
constexpr Hertz richUpTo{1500};

struct Assignment {
    int number = 0;
    /// 1 on the partial, 0 at the tolerance and beyond.
    double closeness = 0;
};

Assignment assign(const StiffString& string, Hertz peak) {
    const double position = string.partialNumberAt(peak);
    const int number =
        static_cast<int>(std::min(position, 1e4) + 0.5); // NOLINT(bugprone-incorrect-roundings): positive
    if (number < 1) {
        return {};
    }
    // As a share of the distance between partials. Treble unisons are often 20 cents wide.
    const double tolerance = std::min(0.12, number * 0.013 + 0.8 / string.firstPartial.value);
    return {number, std::max(0.0, 1 - square((position - number) / tolerance))};
}

StringMatch matchOf(const StiffString& string, std::span<const WeighedPeak> peaks) {
    std::array<double, mostPartials + 2> found{};
    double all = 0;
    for (const WeighedPeak& peak : peaks) {
        all += peak.weight;
        const Assignment to = assign(string, peak.frequency);
        if (to.number >= 1 && to.number <= mostPartials) {
            found[to.number] = std::max(found[to.number], peak.weight * to.closeness);
        }
    }
    StringMatch match{.string = string};
    double sum = 0;
    for (const double weight : found) {
        sum += weight;
        match.partialCount += weight > 0 ? 1 : 0;
    }
    // A string an octave too low explains the same peaks, but leaves every other partial silent.
    double expected = 0;
    double present = 0;
    double passed = 0;
    const int leastDue = std::min(12, static_cast<int>(richUpTo / string.firstPartial));
    for (int n = 1; n <= mostPartials && (n <= leastDue || passed < 0.9 * sum); ++n) {
        passed += found[n];
        const double neighbour = std::max(found[n - 1], found[n + 1]);
        const double presence = found[n] > 0 ? std::min(1.0, found[n] / (0.3 * neighbour + 1e-9)) : 0;
        // Soundboards and small microphones lose the lowest partials.
        const double due = std::max(presence, 0.1 + 0.9 * ramp(string.firstPartial.value * n, 80, 200));
        expected += due;
        present += presence;
    }
    match.explained = sum / all;
    match.score = expected > 0 ? sum * present / expected : 0;
    return match;
}

/// 1 for a B that pianos have at that pitch, falling to 0 for one that they do not.
double plausibility(const StiffString& string) {
    const double position = midiPosition(string.firstPartial);
    const double oddness = std::abs(std::log(string.inharmonicity / typical::inharmonicity(position))) /
                           std::log(typical::inharmonicityLeeway(position));
    return 1 - 0.3 * ramp(oddness, 0.6, 1.5);
}

StiffString stringThrough(int number, Hertz frequency, Inharmonicity inharmonicity) {
    return {frequency / StiffString{Hertz{1}, inharmonicity}.partial(number).value, inharmonicity};
}

/// Calls `visit` with each string that has `low` as partial `number`, and `high` as some other partial.
template <typename Visit>
void forStringsThrough(int number, Hertz low, Hertz high, Inharmonicity stiffest, Visit visit) {
    const int first =
        std::max(number + 1, static_cast<int>(stringThrough(number, low, stiffest).partialNumberAt(high)));
    const int last = static_cast<int>(std::min<double>(mostPartials, number * (high / low) + 0.02));
    for (int other = first; other <= last; ++other) {
        const Inharmonicity b = inharmonicityFromTwoPartials(number, low, other, high);
        if (b <= stiffest) {
            visit(stringThrough(number, low, std::max(b, Inharmonicity{1e-6})));
        }
    }
}

std::vector<WeighedPeak> heaviest(std::vector<WeighedPeak> peaks, std::size_t count) {
    std::ranges::stable_sort(peaks, std::greater{}, &WeighedPeak::weight);
    peaks.resize(std::min(count, peaks.size()));
    std::ranges::sort(peaks, std::less{}, &WeighedPeak::frequency);
    return peaks;
}

} // namespace

std::vector<WeighedPeak> weighPeaks(const Spectrum& spectrum, const Spectrum* before) {
    std::vector<WeighedPeak> weighed;
    double most = 0;
    for (const Peak& peak : findPeaks(spectrum, Decibels{10}, Cents{20})) {
        if (peak.frequency < Hertz{24}) {
            continue;
        }
        // The root of the amplitude: between the loudest partial alone and all partials alike.
        double weight = std::sqrt(amplitudeOf(peak.level)) * ramp(peak.clearance.value, 9, 26) *
                        ramp(peak.frequency.value, 0, 150);
        if (before != nullptr) {
            if (const auto old = strongestPeakNear(*before, peak.frequency, before->resolution, Decibels{10})) {
                weight *= 0.1 + 0.9 * ramp((peak.level - old->level).value, -1, 6);
            }
        }
        weighed.push_back({peak.frequency, weight});
        most = std::max(most, weight);
    }
    for (WeighedPeak& peak : weighed) {
        peak.weight /= most;
    }
    return heaviest(std::move(weighed), mostPeaks);
}

std::optional<StringMatch> findString(std::span<const WeighedPeak> peaks, PitchRange range) {
    std::optional<StringMatch> best;
    const auto consider = [&](const StiffString& string) {
        if (string.firstPartial < range.lowest || string.firstPartial > range.highest) {
            return;
        }
        StringMatch match = matchOf(string, peaks);
        match.score *= plausibility(string);
        if (match.score > (best ? best->score : 0)) {
            best = match;
        }
    };
    // Two strong peaks and their partial numbers fix f1 and B, so no grid is needed.
    const std::vector<WeighedPeak> anchors = heaviest({peaks.begin(), peaks.end()}, anchorCount);
    for (std::size_t i = 0; i < anchors.size(); ++i) {
        const Hertz low = anchors[i].frequency;
        for (int number = 1; number <= highestAnchorPartial && low / number >= range.lowest; ++number) {
            const double position = std::min(midiPosition(low / number), 120.0);
            const Inharmonicity usual = typical::inharmonicity(position);
            const Inharmonicity stiffest = usual * typical::inharmonicityLeeway(position);
            consider(stringThrough(number, low, usual));
            for (std::size_t j = i + 1; j < anchors.size(); ++j) {
                forStringsThrough(number, low, anchors[j].frequency, stiffest, consider);
            }
        }
    }
    return best;
}

std::vector<WeighedPeak> unexplainedPeaks(std::span<const WeighedPeak> peaks, const StiffString& string) {
    std::vector<WeighedPeak> rest;
    std::ranges::copy_if(peaks, std::back_inserter(rest), [&](const WeighedPeak& peak) {
        return assign(string, peak.frequency).closeness <= 0;
    });
    return rest;
}

} // namespace railsback
