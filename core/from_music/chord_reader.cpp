#include "core/from_music/chord_reader.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

constexpr float bandCents = 10;
constexpr int bandCount = 1200;
/// A peak is linked to a partial within this many standard deviations.
constexpr float furthestLink = 3.2F;
/// What is allowed for a peak's own uncertainty when lines are sorted into bands.
constexpr float peakAllowanceCents = 12;
/// The background density. Empirical: this share of the peaks within `strayReachCents` is no partial of any key
/// that was struck.
constexpr float strayShare = 0.2F;
constexpr float strayReachCents = 600;
/// A key must add this much log-likelihood to be kept.
constexpr float leastEvidence = 2;
constexpr int firstSteps = 12;
constexpr int stepsAfterPruning = 3;
constexpr float firstStrength = 0.2F;
constexpr float leastStrength = 0.02F;
/// Empirical: a peak's weight rises from 0 to 1 between these heights above the noise floor.
constexpr Decibels barelyClear{7};
constexpr Decibels fullyClear{20};
/// It also rises from 0 to 1 between these levels relative to the chord's strongest peak.
constexpr Decibels barelyLoud{-70};
constexpr Decibels fullyLoud{-15};

/// The keys of one chord, while their strengths are fitted.
class Mixture {
public:
    Mixture(const Chord& chord, std::vector<ChordReader::Link> links, std::vector<float> expectedCounts)
        : m_peaks(chord.peaks), m_links(std::move(links)), m_expected(std::move(expectedCounts)),
          m_weights(peakWeights(chord)), m_stray(m_peaks.size()), m_strength(m_expected.size(), firstStrength) {
        auto from = m_peaks.begin();
        auto to = from;
        for (std::size_t i = 0; i < m_peaks.size(); ++i) {
            while (from->position < m_peaks[i].position - strayReachCents) {
                ++from;
            }
            while (to != m_peaks.end() && to->position < m_peaks[i].position + strayReachCents) {
                ++to;
            }
            m_stray[i] = strayShare * static_cast<float>(to - from + 2) / (2 * strayReachCents);
        }
    }

    void fit(int steps) {
        std::vector<float> taken(m_strength.size());
        for (int step = 0; step < steps; ++step) {
            sumDensities();
            std::ranges::fill(taken, 0.0F);
            for (const ChordReader::Link& link : m_links) {
                taken[link.key] += m_weights[link.peak] * shareOf(link);
            }
            std::ranges::transform(taken, m_expected, m_strength.begin(), std::divides{});
            std::erase_if(m_links, [&](const auto& link) { return m_strength[link.key] < leastStrength; });
        }
        sumDensities();
    }

    [[nodiscard]] std::vector<float> evidence() const {
        std::vector<float> gained(m_strength.size());
        for (const ChordReader::Link& link : m_links) {
            const float share = shareOf(link);
            gained[link.key] -= m_weights[link.peak] * (std::log1p(-std::min(share, 0.9999F)) + share);
        }
        return gained;
    }

    /// Drops the keys that add least. Returns false once all that are left are needed.
    bool prune() {
        const std::vector<float> gained = evidence();
        float weakest = leastEvidence;
        for (const ChordReader::Link& link : m_links) {
            weakest = std::min(weakest, gained[link.key]);
        }
        // Not all at once: of two keys that share their peaks, each seems needless beside the other.
        const float needed = std::min(leastEvidence, weakest * 1.3F + 0.3F);
        return std::erase_if(m_links, [&](const auto& link) { return gained[link.key] < needed; }) > 0;
    }

    [[nodiscard]] ChordReading reading(Compass compass, Decibels loudest) const {
        ChordReading result{.owners = std::vector<PeakOwner>(m_peaks.size())};
        const auto hundredths = [](float share) { return static_cast<std::uint8_t>(std::lround(100 * share)); };
        std::vector<std::vector<Weighed>> centres(m_strength.size());
        std::vector<double> strongest(m_strength.size());
        for (const ChordReader::Link& link : m_links) {
            const float share = shareOf(link);
            strongest[link.key] =
                std::max(strongest[link.key], share * powerOf(Decibels{m_peaks[link.peak].level}));
            centres[link.key].push_back({m_peaks[link.peak].centre, m_weights[link.peak] * share});
            if (hundredths(share) >= result.owners[link.peak].share) {
                result.owners[link.peak] = {static_cast<std::int8_t>(compass.at(link.key).midi),
                                            hundredths(share),
                                            hundredths(m_stray[link.peak] / m_density[link.peak])};
            }
        }
        const std::vector<float> gained = evidence();
        for (int key = 0; key < compass.size(); ++key) {
            if (!centres[key].empty()) {
                result.keys.push_back({compass.at(key), gained[key], Seconds{weightedMedian(centres[key])},
                                       powerLevel(strongest[key]) - loudest});
            }
        }
        return result;
    }

private:
    void sumDensities() {
        m_density = m_stray;
        for (const ChordReader::Link& link : m_links) {
            m_density[link.peak] += m_strength[link.key] * link.density;
        }
    }

    [[nodiscard]] float shareOf(const ChordReader::Link& link) const {
        return m_strength[link.key] * link.density / m_density[link.peak];
    }

    const std::vector<ChordPeak>& m_peaks;
    std::vector<ChordReader::Link> m_links;
    std::vector<float> m_expected;
    std::vector<float> m_weights;
    std::vector<float> m_stray;
    /// Each key's strength: the share of its expected partials that it shows, near 1 for a strong blow.
    std::vector<float> m_strength;
    std::vector<float> m_density;
};

int bandAt(float position) {
    return std::clamp(static_cast<int>(position / bandCents), 0, bandCount - 1);
}

} // namespace

std::vector<float> peakWeights(const Chord& chord) {
    float loudest = -300;
    for (const ChordPeak& peak : chord.peaks) {
        loudest = std::max(loudest, peak.level);
    }
    std::vector<float> weights;
    weights.reserve(chord.peaks.size());
    for (const ChordPeak& peak : chord.peaks) {
        weights.push_back(
            static_cast<float>(peak.newness * ramp(peak.clearance, barelyClear.value, fullyClear.value) *
                               ramp(peak.level - loudest, barelyLoud.value, fullyLoud.value)));
    }
    return weights;
}

ChordReader::ChordReader(const KeyGuesses& guesses) : m_compass(guesses.compass()), m_bands(bandCount) {
    for (const Key key : m_compass.keys()) {
        for (const ExpectedPartial& partial : expectedPartials(guesses[key])) {
            const Line line{m_compass.indexOf(key), static_cast<float>(partial.position),
                            static_cast<float>(partial.uncertainty), static_cast<float>(partial.probability)};
            m_lines.push_back(line);
            const float reach = furthestLink * line.uncertainty + peakAllowanceCents;
            for (int band = bandAt(line.position - reach); band <= bandAt(line.position + reach); ++band) {
                m_bands[band].push_back(line);
            }
        }
    }
}

std::vector<ChordReader::Link> ChordReader::linksOf(const Chord& chord) const {
    const auto normalising = static_cast<float>(1 / std::sqrt(turn));
    std::vector<Link> links;
    for (int i = 0; i < std::ssize(chord.peaks); ++i) {
        const ChordPeak& peak = chord.peaks[i];
        for (const Line& line : m_bands[bandAt(peak.position)]) {
            const float uncertainty =
                std::sqrt(line.uncertainty * line.uncertainty + peak.uncertainty * peak.uncertainty);
            if (const float miss = (peak.position - line.position) / uncertainty;
                std::abs(miss) < furthestLink) {
                const float density = line.probability * normalising / uncertainty * std::exp(-miss * miss / 2);
                // Two partials of one key may both reach the peak.
                if (!links.empty() && links.back().peak == i && links.back().key == line.key) {
                    links.back().density += density;
                } else {
                    links.push_back({i, line.key, density});
                }
            }
        }
    }
    return links;
}

std::vector<float> ChordReader::expectedCounts(Hertz highest) const {
    const double top = positionOf(highest);
    // Every key has a small expected count, even if the recording can hold none of its partials.
    std::vector<float> counts(m_compass.size(), 0.1F);
    for (const Line& line : m_lines) {
        counts[line.key] += line.position < top ? line.probability : 0;
    }
    return counts;
}

ChordReading ChordReader::read(const Chord& chord) const {
    Mixture mixture(chord, linksOf(chord), expectedCounts(chord.highest));
    mixture.fit(firstSteps);
    while (mixture.prune()) {
        mixture.fit(stepsAfterPruning);
    }
    return mixture.reading(m_compass, chord.loudest);
}

} // namespace railsback
