#include "core/voices/salience.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/measure/string_fit.h"
#include "core/recognise/string_pair.h"
#include "core/theory/key.h"
#include "core/theory/typical_piano.h"

#include <array>
#include <bitset>

namespace railsback {

namespace {
constexpr std::size_t peaksKept = 80;
constexpr std::size_t peaksTried = 20;
/// A piano's bass has no fundamental, so a peak may also be a second or a third partial.
constexpr int highestTriedPartial = 3;
/// The grid of inharmonicities is too coarse to place higher partials.
constexpr int searchedPartials = 15;
/// A voice claims its peaks this far up, so that they cannot pass for another's.
constexpr int claimedPartials = 60;
/// The width of the beam search over sets of voices.
constexpr std::size_t choicesKept = 12;

/// Zero, the paper's ten values from 1e-5 to 1e-3, and five more in the same steps for a piano's treble.
const auto& inharmonicityGrid() {
    static const auto grid = [] {
        std::array<Inharmonicity, 16> values{};
        for (std::size_t step = 1; step < values.size(); ++step) {
            values.at(step) = {1e-5 * std::pow(100, static_cast<double>(step - 1) / 9)};
        }
        return values;
    }();
    return grid;
}
constexpr int lastOfThePapersSteps = 10;
/// The five further steps are tried up to this many times a typical piano's B.
constexpr double mostOfTypical = 3;
/// The fit works on ln B, so it starts from this in place of zero.
constexpr Inharmonicity noStiffness{2e-6};
/// The uncertainty in ln B of the grid's best value: about one step.
constexpr double gridUncertainty = 0.5;

// The paper leaves the constants from here on open. They are empirical, from its vibrato in noise and from
// intervals of three pianos.

/// Peaks must stand this far above the noise floor.
constexpr Decibels leastPeak{7};
/// A peak's weight rises from 0 to 1 between these heights above the noise floor.
constexpr Decibels unsurePeak{6};
constexpr Decibels surePeak{18};
/// It also rises from 0 to 1 between these levels relative to the loudest peak.
constexpr Decibels faintestPeak{-55};
constexpr Decibels fullPeak{-15};
constexpr Cents onePeakWithin{12};
constexpr Cents leastPeakUncertainty{0.5};
/// A peak agrees with a partial within a share of its frequency plus a share of the resolution, but at most
/// within `agreementPerSpacing` of the distance between two partials.
constexpr double agreementPerFrequency = 0.008;
constexpr double agreementPerResolution = 0.3;
constexpr double agreementPerSpacing = 0.12;
/// Each further partial counts this much less.
constexpr double lessPerPartial = 0.03;
/// What a missing partial costs, where one that surely sounds is worth 1.
constexpr double missingCost = 0.2;
/// A partial whose presence (agreement times peak weight) is below this begins to count as missing.
constexpr double missingBelow = 0.4;
constexpr double leastSalience = 0.5;
/// A missing partial that is too low for the soundboard to radiate costs only this share.
constexpr double costShareIfUnradiated = 0.2;
/// Candidates this near are not tried twice.
constexpr Cents sameCandidateWithin{4};

struct Hit {
    std::size_t peak = 0;
    double score = 0;
    /// The penalty for the partial being weak or absent.
    double cost = 0;
};

struct Candidate {
    StiffString string;
    /// One for each partial.
    std::vector<Hit> hits;
    std::bitset<peaksKept> claimed;

    /// The salience without the peaks that are `taken`. It is the largest sum over the first n partials, so a
    /// missing partial costs something only if higher ones make up for it.
    [[nodiscard]] double salienceWithout(const std::bitset<peaksKept>& taken) const {
        double sum = 0;
        double best = 0;
        for (const Hit& hit : hits) {
            sum += (taken[hit.peak] ? 0 : hit.score) - hit.cost;
            best = std::max(best, sum);
        }
        return best;
    }
};

class Matcher {
public:
    Matcher(const Spectrum& spectrum, std::span<const WeighedPeak> peaks)
        : m_spectrum(spectrum), m_peaks(peaks) {}

    /// The best string through a peak, by the search over inharmonicity.
    [[nodiscard]] Candidate through(Hertz frequency, int number) const {
        const double position = midiPosition(frequency / number);
        const Inharmonicity stiffest = std::max(inharmonicityGrid()[lastOfThePapersSteps],
                                                typical::inharmonicity(position) * mostOfTypical);
        StiffString best;
        double most = -1;
        for (const Inharmonicity b : inharmonicityGrid()) {
            if (b > stiffest) {
                break;
            }
            const StiffString tried = stringThrough(number, frequency, b);
            if (const double salience = match(tried, searchedPartials).salienceWithout({}); salience > most) {
                best = tried;
                most = salience;
            }
        }
        return match(refined(refined(best, searchedPartials), 2 * searchedPartials), claimedPartials);
    }

private:
    /// The nearest peak, and its agreement from 0 to 1. The paper compares the peak's and the partial's
    /// deviations from the tempered scale; the scale cancels, which leaves the distance between the two.
    [[nodiscard]] Hit nearest(Hertz partial, Hertz spacing) const {
        auto peak = std::ranges::lower_bound(m_peaks, partial, std::less{}, &WeighedPeak::frequency);
        if (peak == m_peaks.end() ||
            (peak != m_peaks.begin() && partial - (peak - 1)->frequency < peak->frequency - partial)) {
            --peak;
        }
        const Hertz reach =
            std::min(spacing * agreementPerSpacing,
                     partial * agreementPerFrequency + m_spectrum.resolution * agreementPerResolution);
        return {static_cast<std::size_t>(peak - m_peaks.begin()),
                std::max(0.0, 1 - square((peak->frequency - partial) / reach))};
    }

    [[nodiscard]] Candidate match(const StiffString& string, int partials) const {
        Candidate candidate{string};
        candidate.hits.reserve(partials);
        for (int number = 1; number <= partials; ++number) {
            const Hertz partial = string.partial(number);
            if (partial >= m_spectrum.top()) {
                break;
            }
            const Hit hit = nearest(partial, string.firstPartial);
            if (hit.score > 0) {
                candidate.claimed.set(hit.peak);
            }

            const double share = 1 / (1 + lessPerPartial * (number - 1));
            const double presence = hit.score * m_peaks[hit.peak].weight;
            const double costShare = std::lerp(costShareIfUnradiated, 1.0, radiatedShareAt(partial));
            candidate.hits.push_back({hit.peak, share * presence,
                                      missingCost * share * costShare * ramp(presence, missingBelow, 0)});
        }
        return candidate;
    }

    /// The string fitted to its peaks, each weighted by its signal-to-noise ratio and by how well it agrees.
    [[nodiscard]] StiffString refined(const StiffString& string, int partials) const {
        std::vector<Partial> found;
        found.reserve(partials);
        for (int number = 1; number <= partials && string.partial(number) < m_spectrum.top(); ++number) {
            if (const Hit hit = nearest(string.partial(number), string.firstPartial); hit.score > 0) {
                const Hertz frequency = m_peaks[hit.peak].frequency;
                const int bin = m_spectrum.binAt(frequency);
                const double noise = centsPerNeper * (m_spectrum.resolution / frequency) *
                                     std::sqrt(m_spectrum.floor[bin] / m_spectrum.power[bin]);
                found.push_back(
                    {number, frequency, {}, Cents{std::hypot(noise, leastPeakUncertainty.value) / hit.score}});
            }
        }
        if (found.empty()) {
            return string;
        }
        // The grid's B is the prior, which decides where the peaks say little.
        const Inharmonicity start = std::max(string.inharmonicity, noStiffness);
        return fitString(found, {string.firstPartial, start}, KnownInharmonicity{start, gridUncertainty})
            .string;
    }

    const Spectrum& m_spectrum;
    std::span<const WeighedPeak> m_peaks;
};

std::vector<Candidate> candidatesIn(const Spectrum& spectrum, std::span<const WeighedPeak> peaks,
                                    PitchRange range) {
    std::vector<WeighedPeak> tried(peaks.begin(), peaks.end());
    std::ranges::sort(tried, std::greater{}, [&](const WeighedPeak& peak) {
        return spectrum.power[spectrum.binAt(peak.frequency)] * square(peak.weight);
    });
    tried.resize(std::min(tried.size(), peaksTried));
    const Matcher matcher(spectrum, peaks);
    std::vector<Candidate> candidates;
    for (int number = 1; number <= highestTriedPartial; ++number) {
        for (const WeighedPeak& peak : tried) {
            const Hertz pitch = peak.frequency / number;
            const auto isKnown = [&](const Candidate& other) {
                return abs(interval(other.string.firstPartial, pitch)) < sameCandidateWithin;
            };
            if (pitch >= range.lowest && pitch <= range.highest && std::ranges::none_of(candidates, isKnown)) {
                candidates.push_back(matcher.through(peak.frequency, number));
            }
        }
    }
    return candidates;
}

struct Choice {
    std::vector<Voice> voices;
    std::bitset<peaksKept> taken;
    double salience = 0;
};

} // namespace

std::vector<WeighedPeak> flattenedPeaks(const Spectrum& spectrum) {
    std::vector<Peak> found = findPeaks(spectrum, leastPeak, onePeakWithin);
    std::ranges::sort(found, std::greater{}, &Peak::level);
    std::vector<WeighedPeak> peaks;
    for (const Peak& peak : found) {
        const double weight =
            ramp(peak.clearance.value, unsurePeak.value, surePeak.value) *
            ramp((peak.level - found.front().level).value, faintestPeak.value, fullPeak.value);
        if (weight > 0 && peaks.size() < peaksKept) {
            peaks.push_back({peak.frequency, weight});
        }
    }
    std::ranges::sort(peaks, std::less{}, &WeighedPeak::frequency);
    return peaks;
}

std::vector<Voice> voicesByDeviation(const Spectrum& spectrum, std::span<const WeighedPeak> peaks, int count,
                                     PitchRange range) {
    const std::vector<Candidate> candidates = candidatesIn(spectrum, peaks, range);
    // A beam search: the most salient single voice can be the common root of two others, so several choices are
    // kept at each step.
    std::vector<Choice> choices(1);
    for (int round = 0; round < count; ++round) {
        std::vector<Choice> grown = choices;
        for (const Choice& choice : choices) {
            for (const Candidate& candidate : candidates) {
                const auto isSame = [&](const Voice& voice) {
                    return isSameString(voice.string, candidate.string);
                };
                if (const double salience = candidate.salienceWithout(choice.taken);
                    salience > leastSalience && std::ranges::none_of(choice.voices, isSame)) {
                    Choice& next = grown.emplace_back(choice);
                    next.voices.push_back({candidate.string, salience});
                    next.taken |= candidate.claimed;
                    next.salience += salience;
                }
            }
        }
        std::ranges::stable_sort(grown, std::greater{}, &Choice::salience);
        grown.resize(std::min(grown.size(), choicesKept));
        choices = std::move(grown);
    }
    return choices.front().voices;
}

} // namespace railsback
