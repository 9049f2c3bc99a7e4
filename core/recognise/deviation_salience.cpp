#include "core/recognise/salience.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/music/key.h"
#include "core/music/typical_piano.h"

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
/// In partials that surely sound.
constexpr double missingCost = 0.2;
constexpr double leastSalience = 0.5;

/// Zero, the paper's ten values from 1e-5 to 1e-3, and five more in the same steps for a piano's treble.
Inharmonicity inharmonicityAt(int step) {
    return {step == 0 ? 0 : 1e-5 * std::pow(100, (step - 1) / 9.0)};
}
constexpr int inharmonicitySteps = 16;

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
        const Inharmonicity stiffest = std::max(Inharmonicity{1.01e-3}, typical::inharmonicity(position) * 3);
        std::optional<Candidate> best;
        for (int step = 0; step < inharmonicitySteps && inharmonicityAt(step) <= stiffest; ++step) {
            const StiffString unit{Hertz{1}, inharmonicityAt(step)};
            Candidate tried =
                match({frequency / unit.partial(number).value, unit.inharmonicity}, searchedPartials);
            if (!best || tried.salienceBeside({}) > best->salienceBeside({})) {
                best = std::move(tried);
            }
        }
        return match(refined(refined(best->string, searchedPartials), 2 * searchedPartials), claimedPartials);
    }

private:
    /// The nearest peak, and its agreement from 0 to 1. The grid's offset drops out of the two deviations.
    [[nodiscard]] Hit nearest(Hertz partial, Hertz spacing) const {
        auto peak = std::ranges::lower_bound(m_peaks, partial, std::less{}, &WeighedPeak::frequency);
        if (peak == m_peaks.end() ||
            (peak != m_peaks.begin() && partial - (peak - 1)->frequency < peak->frequency - partial)) {
            --peak;
        }
        const Hertz reach = std::min(spacing * 0.12, partial * 0.008 + m_spectrum.resolution * 0.3);
        return {static_cast<std::size_t>(peak - m_peaks.begin()),
                std::max(0.0, 1 - square((peak->frequency - partial) / reach))};
    }

    [[nodiscard]] Candidate match(const StiffString& string, int partials) const {
        Candidate candidate{string};
        candidate.hits.reserve(partials);
        for (int number = 1; number <= partials && string.partial(number) < m_spectrum.top(); ++number) {
            const Hertz partial = string.partial(number);
            const Hit hit = nearest(partial, string.firstPartial);
            if (hit.worth > 0) {
                candidate.claimed.set(hit.peak);
            }

            const double share = 1 / (1 + 0.03 * (number - 1));
            const double presence = hit.worth * m_peaks[hit.peak].weight;
            // Soundboards radiate little of the lowest partials.
            const double due = 0.2 + 0.8 * ramp(partial.value, 80, 200);
            candidate.hits.push_back(
                {hit.peak, share * presence, missingCost * share * due * ramp(presence, 0.4, 0)});
        }
        return candidate;
    }

    /// A line through (f / n)² over n², each peak counting by how far it stands above the noise.
    [[nodiscard]] StiffString refined(const StiffString& string, int partials) const {
        const double stiffness = string.inharmonicity.value;
        const double flexible = square(string.firstPartial.value) / (1 + stiffness);
        // The grid's value holds where the peaks cannot tell.
        double xx = 1 / square(0.5 * stiffness + 1e-5);
        double xy = xx * stiffness;
        double sum = 1e-9;
        double x = 0;
        double y = 0;
        for (int number = 1; number <= partials && string.partial(number) < m_spectrum.top(); ++number) {
            const Hit hit = nearest(string.partial(number), string.firstPartial);
            const Hertz found = m_peaks[hit.peak].frequency;
            const int bin = m_spectrum.binAt(found);
            const double doubt =
                square(m_spectrum.resolution / found) * m_spectrum.floor[bin] / m_spectrum.power[bin] +
                square(3e-4);
            const double weight = square(hit.worth) / (4 * doubt);
            const double excess = square(found.value / number) / flexible - 1;
            sum += weight;
            x += weight * square(number);
            y += weight * excess;
            xx += weight * square(square(number));
            xy += weight * square(number) * excess;
        }
        const double rise = std::max(0.0, (sum * xy - x * y) / (sum * xx - x * x));
        const double base = std::max(0.9, 1 + (y - rise * x) / sum);
        return {Hertz{std::sqrt(flexible * (base + rise))}, Inharmonicity{rise / base}};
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
                return abs(interval(other.string.firstPartial, pitch)) < Cents{4};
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
    std::vector<Peak> found = findPeaks(spectrum, Decibels{7}, Cents{12});
    std::ranges::sort(found, std::greater{}, &Peak::level);
    std::vector<WeighedPeak> peaks;
    for (const Peak& peak : found) {
        const double weight =
            ramp(peak.clearance.value, 6, 18) * ramp((peak.level - found.front().level).value, -55, -15);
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
                    return abs(interval(voice.string.firstPartial, candidate.string.firstPartial)) < Cents{60};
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
