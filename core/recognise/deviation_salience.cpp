#include "core/recognise/salience.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/measure/string_fit.h"
#include "core/music/key.h"
#include "core/music/typical_piano.h"
#include "core/recognise/string_pair.h"

#include <array>
#include <bitset>

namespace railsback {

namespace {
constexpr std::size_t peaksKept = 80;
constexpr std::size_t peaksTried = 20;
/// A piano's bass has no fundamental, so a peak may also be a second or a third partial.
constexpr int highestTriedPartial = 3;
/// The grid of inharmonicities is too coarse for more.
constexpr int searchedPartials = 15;
/// A voice claims its peaks this far up, so that they cannot pass for another's.
constexpr int claimedPartials = 60;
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
/// Those further steps are tried up to so many times a typical piano's B.
constexpr double mostOfTypical = 3;
/// The fit works on ln B, so it starts from this in place of zero. The grid's value is good to about one step.
constexpr Inharmonicity noStiffness{2e-6};
constexpr double gridDoubt = 0.5;

/// The paper leaves the figures from here on open. They are empirical, from its vibrato in noise and from
/// intervals of three pianos.
/// A peak counts fully from the second clearance, and within the second level of the loudest.
constexpr Decibels leastPeak{7};
constexpr Decibels unsurePeak{6};
constexpr Decibels surePeak{18};
constexpr Decibels faintestPeak{-55};
constexpr Decibels fullPeak{-15};
constexpr Cents onePeakWithin{12};
constexpr Cents lineDoubt{0.5};
/// A peak agrees with a partial within these shares of its frequency and of the resolution, and at most the
/// last share of the distance between two partials.
constexpr double agreementPerFrequency = 0.008;
constexpr double agreementPerResolution = 0.3;
constexpr double agreementPerSpacing = 0.12;
/// Each further partial counts this much less.
constexpr double lessPerPartial = 0.03;
/// In partials that surely sound. A partial with less than that presence begins to count as missing.
constexpr double missingCost = 0.2;
constexpr double missingBelow = 0.4;
constexpr double leastSalience = 0.5;
/// A partial that the soundboard does not radiate is only this much due.
constexpr double dueIfUnradiated = 0.2;
/// Candidates this near are not tried twice.
constexpr Cents sameCandidateWithin{4};

struct Hit {
    std::size_t peak = 0;
    double worth = 0;
    /// For the partial's absence.
    double cost = 0;
};

struct Candidate {
    StiffString string;
    /// One for each partial.
    std::vector<Hit> hits;
    std::bitset<peaksKept> claimed;

    /// Of as many partials as serve it best: a gap counts only below partials that make up for it.
    [[nodiscard]] double salienceBeside(const std::bitset<peaksKept>& taken) const {
        double sum = 0;
        double best = 0;
        for (const Hit& hit : hits) {
            sum += (taken[hit.peak] ? 0 : hit.worth) - hit.cost;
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
            if (const double salience = match(tried, searchedPartials).salienceBeside({}); salience > most) {
                best = tried;
                most = salience;
            }
        }
        return match(refined(refined(best, searchedPartials), 2 * searchedPartials), claimedPartials);
    }

private:
    /// The nearest peak, and its agreement from 0 to 1. The grid's offset drops out of the two deviations.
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
            if (hit.worth > 0) {
                candidate.claimed.set(hit.peak);
            }

            const double share = 1 / (1 + lessPerPartial * (number - 1));
            const double presence = hit.worth * m_peaks[hit.peak].weight;
            const double due = std::lerp(dueIfUnradiated, 1.0, radiatedShareAt(partial));
            candidate.hits.push_back(
                {hit.peak, share * presence, missingCost * share * due * ramp(presence, missingBelow, 0)});
        }
        return candidate;
    }

    /// Fitted to its peaks, each counting by how far it stands above the noise and how well it agrees.
    [[nodiscard]] StiffString refined(const StiffString& string, int partials) const {
        std::vector<Partial> found;
        found.reserve(partials);
        for (int number = 1; number <= partials && string.partial(number) < m_spectrum.top(); ++number) {
            if (const Hit hit = nearest(string.partial(number), string.firstPartial); hit.worth > 0) {
                const Hertz frequency = m_peaks[hit.peak].frequency;
                const int bin = m_spectrum.binAt(frequency);
                const double noise = centsPerNeper * (m_spectrum.resolution / frequency) *
                                     std::sqrt(m_spectrum.floor[bin] / m_spectrum.power[bin]);
                found.push_back({number, frequency, {}, Cents{std::hypot(noise, lineDoubt.value) / hit.worth}});
            }
        }
        if (found.empty()) {
            return string;
        }
        // The grid's value holds where the peaks cannot tell.
        const Inharmonicity start = std::max(string.inharmonicity, noStiffness);
        return fitString(found, {string.firstPartial, start}, KnownInharmonicity{start, gridDoubt}).string;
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
    // The most salient single voice can be the common root of two others, so several choices are carried on.
    std::vector<Choice> choices(1);
    for (int round = 0; round < count; ++round) {
        std::vector<Choice> grown = choices;
        for (const Choice& choice : choices) {
            for (const Candidate& candidate : candidates) {
                const auto isSame = [&](const Voice& voice) {
                    return isSameString(voice.string, candidate.string);
                };
                if (const double salience = candidate.salienceBeside(choice.taken);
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
