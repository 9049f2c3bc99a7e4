#include "core/recognise/string_search.h"

#include "core/base/statistics.h"
#include "core/base/vectorised.h"
#include "core/theory/key.h"
#include "core/theory/typical_piano.h"

#include <array>
#include <bitset>
#include <numeric>

namespace railsback {

namespace {

/// These bound the work. The `anchorCount` strongest peaks are the anchors, and each is tried as every partial
/// up to `highestAnchorPartial`.
constexpr std::size_t mostPeaks = 64;
constexpr std::size_t anchorCount = 10;
constexpr int highestAnchorPartial = 24;
constexpr int mostPartials = 40;

// The constants from here on are empirical, from eight recordings of five instruments.

/// A peak's weight rises from nothing at `noiseClearance` above the noise floor, which noise reaches too, to
/// full at `fullClearance`.
constexpr Decibels noiseClearance{9};
constexpr Decibels fullClearance{26};
constexpr Decibels leastPeakClearance{10};
/// The strings of a unison make one peak.
constexpr Cents unisonWidth{20};
/// To keep rumble out, peaks below `lowestPeak` are dropped, and a peak has its full weight only from
/// `aboveRumble` up.
constexpr Hertz lowestPeak{24};
constexpr Hertz aboveRumble{150};
/// A peak that sounded before the blow keeps this share of its weight, and regains the rest as it rises.
constexpr double shareOfAnOldPeak = 0.1;
constexpr Decibels noRise{-1};
constexpr Decibels fullRise{6};

/// How far a peak may miss a partial: a share of its frequency, since treble unisons are often 20 cents wide,
/// plus the frequency error of a short spectrum; but at most a share of the distance between two partials.
constexpr float missPerFrequency = 0.013F;
constexpr Hertz missAnywhere{0.8};
constexpr float mostMissPerSpacing = 0.12F;

/// A struck string sounds its partials at least this far up, unlike a resonance of the case.
constexpr Hertz richUpTo{1500};
constexpr int mostPartialsDue = 12;
/// Higher partials are expected too, until those below them hold this share of the string's weight.
constexpr double bulkOfTheWeight = 0.9;
/// A partial is fully present with this share of the weight of its stronger neighbour.
constexpr double presentShare = 0.3;
/// Soundboards and small microphones lose the partials below `lostBelow`, and keep those above `keptAbove`.
constexpr Hertz lostBelow{80};
constexpr Hertz keptAbove{200};
constexpr double dueWhereLost = 0.1;
/// Hammers strike at a seventh to a ninth of the string, so the partials with a node there are weak.
constexpr int firstAtStrikePoint = 7;
constexpr int lastAtStrikePoint = 9;
constexpr double dueAtStrikePoint = 0.5;

/// The hammer's felt weakens all partials above this pitch.
constexpr Hertz softenedAbove{2000};
/// So an upper partial there counts with at most this many times the weight of the strongest partial below. A
/// stronger line is another string's.
constexpr double mostOfTheLower = 1.2;

/// A string with an unusual B loses up to this share of its score.
constexpr double costOfAnOddB = 0.3;
/// The loss grows between these distances from the typical B, as shares of typical::inharmonicityLeeway().
constexpr double usualOddness = 0.6;
constexpr double fullOddness = 1.5;
/// Two partials that lie a little closer than harmonics are taken for those of a string with almost no B.
constexpr double closerThanHarmonics = 0.02;
constexpr Inharmonicity leastStiffness{1e-6};

/// The peaks, laid out so that a string can be compared with all of them by vector instructions.
class PeakBank {
public:
    explicit PeakBank(std::span<const WeighedPeak> peaks) : m_count(std::min(peaks.size(), mostPeaks)) {
        for (std::size_t i = 0; i < m_count; ++i) {
            m_squares[i] = static_cast<float>(square(peaks[i].frequency.value));
            m_weights[i] = static_cast<float>(peaks[i].weight);
        }
        m_totalWeight = std::reduce(m_weights.begin(), m_weights.end());
    }

    /// Gives each peak its nearest partial. It gives up, and returns false, as soon as it is plain that the
    /// string cannot explain more than `leastWeight`. That is soonest if the heaviest peaks come first.
    RAILSBACK_VECTORISED bool assign(const StiffString& string, double leastWeight = -1) {
        const auto scale =
            static_cast<float>((1 + string.inharmonicity.value) / square(string.firstPartial.value));
        const auto stiffness = static_cast<float>(4 * string.inharmonicity.value);
        const auto leastTolerance = static_cast<float>(missAnywhere / string.firstPartial);
        double possible = m_totalWeight;
        for (std::size_t first = 0; first < m_count && possible > leastWeight; first += peaksAtOnce) {
            std::array<float, peaksAtOnce> missed{};
            for (std::size_t j = 0; j < peaksAtOnce; ++j) {
                const std::size_t i = first + j;
                // As StiffString::partialNumberAt().
                const float squared = m_squares[i] * scale;
                const float position = std::sqrt(2 * squared / (1 + std::sqrt(1 + stiffness * squared)));
                m_numbers[i] =
                    static_cast<int>(position + 0.5F); // NOLINT(bugprone-incorrect-roundings): positive
                const auto number = static_cast<float>(m_numbers[i]);
                const float miss = (position - number) /
                                   std::min(mostMissPerSpacing, number * missPerFrequency + leastTolerance);
                m_fits[i] = std::max(0.0F, std::min(number, 1 - miss * miss));
                missed[j] = m_weights[i] - m_weights[i] * m_fits[i];
            }
            possible -= std::reduce(missed.begin(), missed.end());
        }
        return possible > leastWeight;
    }

    /// The peaks of that string have no weight from now on.
    void giveTo(const StiffString& string) {
        assign(string);
        for (std::size_t i = 0; i < m_count; ++i) {
            m_weights[i] = m_fits[i] > 0 ? 0 : m_weights[i];
        }
        m_totalWeight = std::reduce(m_weights.begin(), m_weights.end());
    }

    [[nodiscard]] std::size_t size() const { return m_count; }
    [[nodiscard]] double totalWeight() const { return m_totalWeight; }
    [[nodiscard]] int numberOf(std::size_t peak) const { return m_numbers[peak]; }
    /// The part of the peak's weight that the string explains: all of it for a peak exactly on the partial, and
    /// none from the tolerance on.
    [[nodiscard]] double explainedOf(std::size_t peak) const { return m_weights[peak] * m_fits[peak]; }
    /// Whether the peak lies on one of the string's partials, but was given to another string.
    [[nodiscard]] bool isShared(std::size_t peak) const { return m_weights[peak] == 0 && m_fits[peak] > 0; }

private:
    static constexpr std::size_t peaksAtOnce = 16;
    static_assert(mostPeaks % peaksAtOnce == 0);

    std::size_t m_count;
    std::array<float, mostPeaks> m_squares{};
    std::array<float, mostPeaks> m_weights{};
    std::array<int, mostPeaks> m_numbers{};
    std::array<float, mostPeaks> m_fits{};
    double m_totalWeight = 0;
};

/// From 0 to 1: how much it counts against a string if this partial is silent.
double dueOf(const StiffString& string, int number) {
    const double radiated = radiatedShareAt(string.firstPartial * number);
    const bool atStrikePoint = number >= firstAtStrikePoint && number <= lastAtStrikePoint;
    return std::lerp(dueWhereLost, 1.0, radiated) * (atStrikePoint ? dueAtStrikePoint : 1);
}

/// Scores `string`, which must be the one that was last passed to `peaks.assign()`.
StringMatch matchOf(const StiffString& string, const PeakBank& peaks) {
    std::array<double, mostPartials + 2> found{};
    std::bitset<mostPartials + 1> shared;
    for (std::size_t i = 0; i < peaks.size(); ++i) {
        if (const int number = peaks.numberOf(i); number <= mostPartials) {
            found[number] = std::max(found[number], peaks.explainedOf(i));
            shared[number] = shared[number] || peaks.isShared(i);
        }
    }
    StringMatch match{.string = string};
    const int lastLow = std::max(1, static_cast<int>(softenedAbove / string.firstPartial));
    double strongestLow = 0;
    double sum = 0;
    for (int n = 1; n <= mostPartials; ++n) {
        if (n <= lastLow) {
            strongestLow = std::max(strongestLow, shared[n] ? 1 : found[n]);
        } else {
            found[n] = std::min(found[n], strongestLow * mostOfTheLower);
        }
        sum += found[n];
        match.partialCount += found[n] > 0 ? 1 : 0;
    }

    // A string an octave too low explains the same peaks, but leaves every other partial silent.
    double expected = 0;
    double present = 0;
    double passed = 0;
    const int leastDue = std::min(mostPartialsDue, static_cast<int>(richUpTo / string.firstPartial));
    for (int n = 1; n <= mostPartials && (n <= leastDue || passed < bulkOfTheWeight * sum); ++n) {
        passed += found[n];
        const double enough = presentShare * std::max(found[n - 1], found[n + 1]);
        const double presence = found[n] <= 0 ? 0 : found[n] >= enough ? 1 : found[n] / enough;
        expected += shared[n] ? presence : std::max(presence, dueOf(string, n));
        present += presence;
    }
    match.explained = sum / peaks.totalWeight();
    match.score = expected > 0 ? sum * present / expected : 0;
    return match;
}

/// 1 for a B that pianos have at that pitch, and less for one that they do not.
double plausibility(const StiffString& string) {
    const double position = midiPosition(string.firstPartial);
    const double oddness = std::abs(std::log(string.inharmonicity / typical::inharmonicity(position))) /
                           std::log(typical::inharmonicityLeeway(position));
    return 1 - costOfAnOddB * ramp(oddness, usualOddness, fullOddness);
}

/// Calls `visit` with each string that has `low` as partial `number` and `high` as some other partial, and is
/// no stiffer than `stiffest`, which has `low` as that partial too.
template <typename ComparedVisit>
void forStringsThrough(int number, Hertz low, Hertz high, const StiffString& stiffest, ComparedVisit visit) {
    const int first = std::max(number + 1, static_cast<int>(stiffest.partialNumberAt(high)));
    const int last =
        static_cast<int>(std::min<double>(mostPartials, number * (high / low) + closerThanHarmonics));
    for (int other = first; other <= last; ++other) {
        const Inharmonicity b = inharmonicityFromTwoPartials(number, low, other, high);
        if (b <= stiffest.inharmonicity) {
            visit(stringThrough(number, low, std::max(b, leastStiffness)));
        }
    }
}

std::vector<WeighedPeak> heaviestFirst(std::vector<WeighedPeak> peaks) {
    std::ranges::stable_sort(peaks, std::greater{}, &WeighedPeak::weight);
    return peaks;
}

/// By frequency.
std::vector<WeighedPeak> heaviest(std::vector<WeighedPeak> peaks, std::size_t count) {
    peaks = heaviestFirst(std::move(peaks));
    peaks.resize(std::min(count, peaks.size()));
    std::ranges::sort(peaks, std::less{}, &WeighedPeak::frequency);
    return peaks;
}

} // namespace

double radiatedShareAt(Hertz frequency) {
    return ramp(frequency.value, lostBelow.value, keptAbove.value);
}

std::vector<WeighedPeak> weighPeaks(const Spectrum& spectrum, const Spectrum* before) {
    std::vector<WeighedPeak> weighed;
    double most = 0;
    for (const Peak& peak : findPeaks(spectrum, leastPeakClearance, unisonWidth)) {
        if (peak.frequency < lowestPeak) {
            continue;
        }
        // The square root of the amplitude is a compromise between counting only the loudest partial and
        // counting all alike.
        double weight = std::sqrt(amplitudeOf(peak.level)) *
                        ramp(peak.clearance.value, noiseClearance.value, fullClearance.value) *
                        ramp(peak.frequency.value, 0, aboveRumble.value);
        if (const std::optional<Peak> old =
                before != nullptr
                    ? strongestPeakNear(*before, peak.frequency, before->resolution, leastPeakClearance)
                    : std::nullopt) {
            weight *= std::lerp(shareOfAnOldPeak, 1.0,
                                ramp((peak.level - old->level).value, noRise.value, fullRise.value));
        }
        weighed.push_back({peak.frequency, weight});
        most = std::max(most, weight);
    }
    for (WeighedPeak& peak : weighed) {
        peak.weight /= most;
    }
    return heaviest(std::move(weighed), mostPeaks);
}

std::optional<StringMatch> findString(std::span<const WeighedPeak> peaks, PitchRange range,
                                      const std::optional<StiffString>& beside, double leastScore) {
    std::optional<StringMatch> best;
    PeakBank bank(heaviestFirst({peaks.begin(), peaks.end()}));
    if (beside) {
        bank.giveTo(*beside);
    }
    if (bank.totalWeight() <= leastScore) {
        return std::nullopt;
    }
    const auto consider = [&](const StiffString& string) {
        if (!range.contains(string.firstPartial) || !bank.assign(string, leastScore)) {
            return;
        }
        StringMatch match = matchOf(string, bank);
        match.score *= match.score > leastScore ? plausibility(string) : 1;
        if (match.score > leastScore) {
            best = match;
            leastScore = match.score;
        }
    };
    // Two strong peaks and their partial numbers fix f1 and B, so no grid is needed.
    const std::vector<WeighedPeak> anchors = heaviest(
        beside ? unexplainedPeaks(peaks, *beside) : std::vector(peaks.begin(), peaks.end()), anchorCount);
    for (std::size_t i = 0; i < anchors.size(); ++i) {
        const Hertz low = anchors[i].frequency;
        for (int number = 1; number <= highestAnchorPartial && low / number >= range.lowest; ++number) {
            const double position = std::min<double>(midiPosition(low / number), keys::B8.midi + 1);
            const Inharmonicity usual = typical::inharmonicity(position);
            const StiffString stiffest =
                stringThrough(number, low, usual * typical::inharmonicityLeeway(position));
            // Stiffness only lowers the first partial, and the stiffest string lowers it most.
            if (stiffest.firstPartial > range.highest) {
                continue;
            }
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
