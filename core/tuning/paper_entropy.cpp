#include "core/tuning/paper_entropy.h"

#include "core/base/statistics.h"
#include "core/dsp/fft.h"
#include "core/dsp/random.h"
#include "core/theory/hearing.h"

#include <numeric>

namespace railsback::paper {

namespace {

constexpr Hertz lowestBin{10};
constexpr Seconds recordingTime{20};
/// The paper has no annealing. These let a key wander by a few cents at first, and by none at last.
constexpr int annealingMoves = 20000;
constexpr double firstTemperature = 3e-5;
constexpr double lastTemperature = 3e-7;

double xLogX(double x) {
    return x > 1e-9 ? x * std::log(x) : 0;
}

/// The sum over all keys, whose entropy follows a key's move by differences.
class Sum {
public:
    explicit Sum(const PerKey<Levels>& levels) : m_bins(binCount + 2 * margin, 0.0), m_edges(levels.compass()) {
        for (const Key key : levels.compass().keys()) {
            float previous = 0;
            for (int bin = 0; bin <= binCount; ++bin) {
                const float level = bin < binCount ? levels[key][bin] : 0;
                m_bins[bin + margin] += level;
                if (level != previous) {
                    m_edges[key].push_back({bin + margin, double{previous} - level});
                }
                previous = level;
            }
        }
        m_total = std::reduce(m_bins.begin(), m_bins.end());
        std::ranges::transform(m_bins, std::back_inserter(m_terms), xLogX);
        m_weighted = std::reduce(m_terms.begin(), m_terms.end());
    }

    [[nodiscard]] double entropy() const { return std::log(m_total) - m_weighted / m_total; }

    /// Moves a key from `offset` by one cent up (+1) or down (-1), unless that raises the entropy by
    /// `tolerated`.
    bool tryMove(Key key, int offset, int direction, double tolerated) {
        if (std::abs(offset + direction) >= margin) {
            return false;
        }
        const int base = std::min(offset, offset + direction);
        double gain = 0;
        m_triedTerms.clear();
        for (const Edge& edge : m_edges[key]) {
            m_triedTerms.push_back(xLogX(m_bins[edge.bin + base] + direction * edge.change));
            gain += m_triedTerms.back() - m_terms[edge.bin + base];
        }
        if (gain + tolerated * m_total <= 1e-9) {
            return false;
        }
        for (auto term = m_triedTerms.begin(); const Edge& edge : m_edges[key]) {
            m_bins[edge.bin + base] += direction * edge.change;
            m_terms[edge.bin + base] = *term++;
        }
        m_weighted += gain;
        return true;
    }

private:
    static constexpr int margin = 200;

    /// What a bin gains when its key moves up a cent.
    struct Edge {
        int bin = 0;
        double change = 0;
    };

    std::vector<double> m_bins;
    /// x log x of each bin, and what the move that is being tried would make of those under its edges.
    std::vector<double> m_terms;
    std::vector<double> m_triedTerms;
    PerKey<std::vector<Edge>> m_edges;
    double m_total = 0;
    double m_weighted = 0;
};

template <typename T>
std::vector<T> shifted(const std::vector<T>& bins, int cents) {
    std::vector<T> moved(binCount);
    for (int bin = std::max(0, cents); bin < std::min(binCount, binCount + cents); ++bin) {
        moved[bin] = bins[bin - cents];
    }
    return moved;
}

Hertz frequencyOf(double bin) {
    return transposed(lowestBin, Cents{bin});
}

Intensities ownOrBorrowed(const PerKey<Intensities>& all, Key key) {
    for (int distance = 0; distance < all.compass().size(); ++distance) {
        for (const Key other : {key + distance, key - distance}) {
            if (all.compass().contains(other) && !all[other].empty()) {
                return shifted(all[other], 100 * (key - other));
            }
        }
    }
    return Intensities(binCount);
}

/// Three running means, each reaching one standard deviation to either side, come close to a Gaussian.
void blur(Intensities& bins) {
    std::vector<int> reaches(binCount);
    for (int bin = 0; bin < binCount; ++bin) {
        reaches[bin] = static_cast<int>(blurOfHearing(frequencyOf(bin)).value);
    }
    std::vector<double> sums(binCount + 1);
    for (int pass = 0; pass < 3; ++pass) {
        std::partial_sum(bins.begin(), bins.end(), sums.begin() + 1);
        for (int bin = 0; bin < binCount; ++bin) {
            bins[bin] =
                (sums[std::min(binCount, bin + reaches[bin] + 1)] - sums[std::max(0, bin - reaches[bin])]) /
                (2 * reaches[bin] + 1);
        }
    }
}

Levels weighed(Intensities bins, const EntropyVariant& variant) {
    if (variant.smoothing) {
        blur(bins);
    }
    for (int bin = 0; bin < binCount; ++bin) {
        bins[bin] = (powerLevel(bins[bin]) + aWeighting(frequencyOf(bin))).value;
    }
    // The paper leaves the threshold open. Were the thump and the hiss above it, they would drag keys by
    // semitones.
    const double threshold = std::max(std::ranges::max(bins) - loudestLevel.value, quantile(bins, 0.9));
    Levels levels(binCount);
    std::ranges::transform(bins, levels.begin(), [&](double bin) {
        const Decibels level{std::max(0.0, bin - threshold)};
        return static_cast<float>(variant.loudness ? loudnessOf(level) : level.value);
    });
    return levels;
}

} // namespace

Intensities intensitiesOf(SoundView note, Hertz recorded, Hertz wanted) {
    // Padding to the paper's 20 s keeps the one-cent bins of the bass from falling between the transform's.
    const SoundView used = note.part(Seconds{0}, recordingTime);
    RealFft fft(RealFft::sizeFor(static_cast<std::size_t>(recordingTime.value * note.rate.value)));
    std::ranges::copy(used.samples, fft.input().begin());
    const auto transform = fft.transform();
    const Hertz binWidth = note.rate / static_cast<double>(fft.input().size());

    Intensities bins(binCount);
    const auto firstAbove = [&](double bin) {
        return std::min(transform.size(), static_cast<std::size_t>(std::ceil(frequencyOf(bin) / binWidth)));
    };
    for (int bin = 0; bin < binCount; ++bin) {
        for (std::size_t q = firstAbove(bin - 0.5), end = firstAbove(bin + 0.5); q < end; ++q) {
            bins[bin] += std::norm(transform[q]);
        }
    }
    return shifted(bins, static_cast<int>(std::lround(interval(recorded, wanted).value)));
}

PerKey<Levels> levelsOf(const PerKey<Intensities>& intensities, const EntropyVariant& variant) {
    PerKey<Levels> levels(intensities.compass());
    for (const Key key : levels.compass().keys()) {
        levels[key] = weighed(ownOrBorrowed(intensities, key), variant);
    }
    return levels;
}

SummedSpectrum summedSpectrum(const PerKey<Levels>& levels, const Curve& curve) {
    SummedSpectrum sum{lowestBin, std::vector<double>(binCount)};
    for (const Key key : levels.compass().keys()) {
        std::ranges::transform(sum.bins, shifted(levels[key], static_cast<int>(curve[key].value)),
                               sum.bins.begin(), std::plus{});
    }
    return sum;
}

std::optional<Curve> minimiseEntropy(const PerKey<Levels>& levels, std::uint64_t seed, Cooling cooling,
                                     const StepObserver& observer) {
    const Compass compass = levels.compass();
    Sum sum(levels);
    Curve curve(compass);
    Random random(seed);
    int attempt = 0;
    const auto report = [&](double progress) {
        return !observer || observer({curve, sum.entropy(), progress, attempt});
    };

    // "No further changes" is certain once every possible move has been refused since the last change.
    const int possibleMoves = 2 * (compass.size() - 1);
    std::vector<bool> refused(2 * compass.size(), false);
    int refusals = 0;
    int mostRefusals = 0;
    for (; refusals < possibleMoves; ++attempt) {
        if (attempt % 200 == 0 && !report(static_cast<double>(mostRefusals) / possibleMoves)) {
            return std::nullopt;
        }
        const int move = random.below(2 * compass.size());
        const Key key = compass.at(move / 2);
        const int direction = move % 2 == 0 ? 1 : -1;
        if (key == keys::A4 || refused[move]) {
            continue;
        }
        const bool warm = cooling == Cooling::Annealing && attempt < annealingMoves;
        // Metropolis' rule, as the rise that this move may bring.
        const double tolerated =
            warm ? -std::log(1 - random.uniform()) * firstTemperature *
                       std::pow(lastTemperature / firstTemperature, 1.0 * attempt / annealingMoves)
                 : 0;
        if (sum.tryMove(key, static_cast<int>(curve[key].value), direction, tolerated)) {
            curve[key] += Cents{1.0 * direction};
            refused.assign(refused.size(), false);
            refusals = 0;
        } else if (!warm) {
            refused[move] = true;
            mostRefusals = std::max(mostRefusals, ++refusals);
        }
    }
    return report(1) ? std::optional(curve) : std::nullopt;
}

} // namespace railsback::paper
