#include "core/recognise/string_search.h"

#include "core/base/statistics.h"
#include "core/music/key.h"
#include "core/music/typical_piano.h"

#include <array>
#include <numeric>

namespace railsback {

namespace {

constexpr int mostPartials = 40;
constexpr int highestAnchorPartial = 24;
constexpr std::size_t anchorCount = 10;
constexpr std::size_t mostPeaks = 64;
/// A struck string sounds its partials at least this far up, unlike a resonance of the case.
constexpr Hertz richUpTo{1500};

/// The peaks, laid out so that a string can be held against all of them with vector instructions.
class PeakBank {
public:
    explicit PeakBank(std::span<const WeighedPeak> peaks) : m_count(std::min(peaks.size(), mostPeaks)) {
        for (std::size_t i = 0; i < m_count; ++i) {
            m_squares[i] = static_cast<float>(square(peaks[i].frequency.value));
            m_weights[i] = static_cast<float>(peaks[i].weight);
        }
    }

    /// Gives each peak its nearest partial, and returns a bound on the weight that the string explains.
    double assign(const StiffString& string) {
        const auto scale =
            static_cast<float>((1 + string.inharmonicity.value) / square(string.firstPartial.value));
        const auto stiffness = static_cast<float>(4 * string.inharmonicity.value);
        const auto leastTolerance = static_cast<float>(0.8 / string.firstPartial.value);
        const std::size_t padded = (m_count + 3) / 4 * 4;
        for (std::size_t i = 0; i < padded; ++i) {
            // As StiffString::partialNumberAt().
            const float squared = m_squares[i] * scale;
            const float position = std::sqrt(2 * squared / (1 + std::sqrt(1 + stiffness * squared)));
            m_numbers[i] = static_cast<int>(position + 0.5F); // NOLINT(bugprone-incorrect-roundings): positive
            const auto number = static_cast<float>(m_numbers[i]);
            // As a share of the distance between partials. Treble unisons are often 20 cents wide.
            const float miss = (position - number) / std::min(0.12F, number * 0.013F + leastTolerance);
            m_explained[i] = m_weights[i] * std::max(0.0F, std::min(number, 1 - miss * miss));
        }
        return std::reduce(m_explained.begin(), m_explained.begin() + padded);
    }

    [[nodiscard]] std::size_t size() const { return m_count; }
    [[nodiscard]] double totalWeight() const { return std::reduce(m_weights.begin(), m_weights.end()); }
    [[nodiscard]] int numberOf(std::size_t peak) const { return m_numbers[peak]; }
    /// Its whole weight on the partial, and none at the tolerance and beyond.
    [[nodiscard]] double explainedOf(std::size_t peak) const { return m_explained[peak]; }

private:
    std::size_t m_count;
    std::array<float, mostPeaks> m_squares{};
    std::array<float, mostPeaks> m_weights{};
    std::array<int, mostPeaks> m_numbers{};
    std::array<float, mostPeaks> m_explained{};
};

/// Of the string that the bank was last assigned to.
StringMatch matchOf(const StiffString& string, const PeakBank& peaks) {
    std::array<double, mostPartials + 2> found{};
    for (std::size_t i = 0; i < peaks.size(); ++i) {
        if (const int number = peaks.numberOf(i); number <= mostPartials) {
            found[number] = std::max(found[number], peaks.explainedOf(i));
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
    match.explained = sum / peaks.totalWeight();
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
    PeakBank bank(peaks);
    const auto consider = [&](const StiffString& string) {
        if (string.firstPartial < range.lowest || string.firstPartial > range.highest ||
            bank.assign(string) <= (best ? best->score : 0)) {
            return;
        }
        StringMatch match = matchOf(string, bank);
        match.score *= match.score > (best ? best->score : 0) ? plausibility(string) : 1;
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
    PeakBank bank(peaks);
    bank.assign(string);
    for (std::size_t i = 0; i < bank.size(); ++i) {
        if (bank.explainedOf(i) <= 0) {
            rest.push_back(peaks[i]);
        }
    }
    return rest;
}

} // namespace railsback
