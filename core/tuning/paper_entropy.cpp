#include "core/tuning/paper_entropy.h"

#include "core/dsp/fft.h"
#include "core/dsp/random.h"
#include "core/music/hearing.h"

#include <numeric>

namespace railsback::paper {

namespace {

constexpr Hertz lowestBin{10};
constexpr Seconds recordingTime{20};
/// A recording does not tell its sound pressure, so each key's loudest bin is taken to have this level.
constexpr Decibels loudestLevel{60};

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
        m_weighted = std::transform_reduce(m_bins.begin(), m_bins.end(), 0.0, std::plus{}, xLogX);
    }

    [[nodiscard]] double entropy() const { return std::log(m_total) - m_weighted / m_total; }

    /// Moves a key from `offset` by one cent up (+1) or down (-1), if that lowers the entropy.
    bool tryMove(Key key, int offset, int direction) {
        if (std::abs(offset + direction) >= margin) {
            return false;
        }
        const int base = std::min(offset, offset + direction);
        double gain = 0;
        for (const Edge& edge : m_edges[key]) {
            const double now = m_bins[edge.bin + base];
            gain += xLogX(now + direction * edge.change) - xLogX(now);
        }
        if (gain <= 1e-9) {
            return false;
        }
        for (const Edge& edge : m_edges[key]) {
            m_bins[edge.bin + base] += direction * edge.change;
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
    PerKey<std::vector<Edge>> m_edges;
    double m_total = 0;
    double m_weighted = 0;
};

void lendToSilentKeys(PerKey<Levels>& levels) {
    const PerKey<Levels> own = levels;
    const Compass compass = levels.compass();
    for (const Key key : compass.keys()) {
        for (int distance = 1; levels[key].empty() && distance < compass.size(); ++distance) {
            for (const Key other : {key + distance, key - distance}) {
                if (compass.contains(other) && !own[other].empty()) {
                    levels[key] = shifted(own[other], 100 * (key - other));
                }
            }
        }
    }
}

} // namespace

Levels levelsOf(SoundView note, Hertz recorded, Hertz wanted) {
    // Padding to the paper's 20 s keeps the one-cent bins of the bass from falling between the transform's.
    const SoundView used = note.part(Seconds{0}, recordingTime);
    RealFft fft(RealFft::sizeFor(static_cast<std::size_t>(recordingTime.value * note.rate.value)));
    std::ranges::copy(used.samples, fft.input().begin());
    const auto transform = fft.transform();
    const Hertz binWidth = note.rate / static_cast<double>(fft.input().size());

    std::vector<double> weighted(binCount);
    const auto firstAbove = [&](double bin) {
        return std::min(transform.size(),
                        static_cast<std::size_t>(std::ceil(transposed(lowestBin, Cents{bin}) / binWidth)));
    };
    for (int bin = 0; bin < binCount; ++bin) {
        double intensity = 0;
        for (std::size_t q = firstAbove(bin - 0.5), end = firstAbove(bin + 0.5); q < end; ++q) {
            intensity += std::norm(transform[q]);
        }
        weighted[bin] = (powerLevel(intensity) + aWeighting(transposed(lowestBin, Cents{1.0 * bin}))).value;
    }
    const double threshold = *std::ranges::max_element(weighted) - loudestLevel.value;
    Levels levels(binCount);
    std::ranges::transform(weighted, levels.begin(),
                           [&](double level) { return static_cast<float>(std::max(0.0, level - threshold)); });
    return shifted(levels, static_cast<int>(std::lround(interval(recorded, wanted).value)));
}

Levels shifted(const Levels& levels, int cents) {
    Levels moved(binCount, 0.0F);
    for (int bin = std::max(0, cents); bin < std::min(binCount, binCount + cents); ++bin) {
        moved[bin] = levels[bin - cents];
    }
    return moved;
}

std::optional<Curve> minimiseEntropy(PerKey<Levels> levels, std::uint64_t seed, const StepObserver& observer) {
    lendToSilentKeys(levels);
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
        if (sum.tryMove(key, static_cast<int>(curve[key].value), direction)) {
            curve[key] += Cents{1.0 * direction};
            refused.assign(refused.size(), false);
            refusals = 0;
        } else {
            refused[move] = true;
            mostRefusals = std::max(mostRefusals, ++refusals);
        }
    }
    return report(1) ? std::optional(curve) : std::nullopt;
}

} // namespace railsback::paper
