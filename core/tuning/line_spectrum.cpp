#include "core/tuning/line_spectrum.h"

#include "core/base/statistics.h"
#include "core/base/vector_maths.h"
#include "core/base/vectorised.h"
#include "core/theory/hearing.h"

#include <cstring>

namespace railsback {

namespace {

constexpr Hertz axisStart{5};
constexpr int axisBins = 15000;
constexpr Hertz highestLine{10000};
constexpr Cents narrowest{3};
constexpr Hertz narrowestInHertz{0.4};
constexpr Decibels depth{45};
/// In sigmas. Where a line is cut off it is 4e-6 of its height, so the entropy has no steps to catch on.
constexpr double reach = 5;
/// Neighbouring bins that vector instructions take at once.
constexpr int lanes = 4;
using Lanes [[gnu::vector_size(lanes * sizeof(double))]] = double;
static_assert(axisBins % lanes == 0);

/// By copying, since a vector's own loads and stores may assume an alignment that a bin does not have.
[[gnu::always_inline]] inline void load(Lanes& into, const double* first) {
    std::memcpy(&into, first, sizeof into);
}

[[gnu::always_inline]] inline void store(const Lanes& from, double* first) {
    std::memcpy(first, &from, sizeof from);
}

[[gnu::always_inline]] inline double sumOfLanes(const Lanes& values) {
    return (values[0] + values[1]) + (values[2] + values[3]);
}

/// Walks along a Gaussian, one group of bins at a time. From one bin to the next a Gaussian changes by a ratio
/// that itself changes by a constant one, `step`, and so it does from one group to the next.
struct GaussianWalk {
    [[gnu::always_inline]] GaussianWalk(double firstValue, double ratio, double step)
        : ratiosStep(square(square(square(square(step))))) {
        const double secondRatio = ratio * step;
        const Lanes shares{1, ratio, ratio * secondRatio, secondRatio * secondRatio * secondRatio};
        const Lanes steps{1, step, step * step, step * step * step};
        values = shares * firstValue;
        ratios = (steps * steps) * (steps * steps) * square(ratio * secondRatio * step * step);
    }

    [[gnu::always_inline]] void advance() {
        values *= ratios;
        ratios *= ratiosStep;
    }

    Lanes values{};
    Lanes ratios{};
    double ratiosStep;
};

RAILSBACK_VECTORISED void exponentiate(std::span<double> powers) {
    for (double& power : powers) {
        power = exponentialOf(power);
    }
}

struct Totals {
    double power = 0;
    double powerTimesLogarithm = 0;
};

RAILSBACK_VECTORISED Totals takeLogarithms(std::span<const double> powers, std::span<double> logarithms) {
    for (std::size_t bin = 0; bin < powers.size(); ++bin) {
        logarithms[bin] = logarithmOf(powers[bin]);
    }
    Lanes sums{};
    Lanes weighted{};
    for (std::size_t first = 0; first < powers.size(); first += lanes) {
        Lanes power{};
        Lanes logarithm{};
        load(power, &powers[first]);
        load(logarithm, &logarithms[first]);
        sums += power;
        weighted += power * logarithm;
    }
    return {sumOfLanes(sums), sumOfLanes(weighted)};
}

} // namespace

LineSpectrum::LineSpectrum(const Scale& scale, Hertz a4, const EntropyVariant& variant)
    : m_sum(axisBins), m_logarithms(axisBins) {
    for (const Key key : scale.compass().keys()) {
        std::vector<std::pair<Hertz, Decibels>> weighted;
        Decibels loudest = powerLevel(0);
        for (const Overtone& overtone : scale.keys[key].overtones) {
            const Hertz frequency = transposed(equalTempered(key, a4), overtone.aboveFirst);
            loudest = std::max(loudest,
                               weighted.emplace_back(frequency, overtone.level + aWeighting(frequency)).second);
        }
        for (const auto& [frequency, level] : weighted) {
            if (level > loudest - depth && frequency < highestLine) {
                const double weight = variant.loudness ? loudnessOf(level - loudest + loudestLevel)
                                                       : (level - loudest + depth).value;
                const double sigma = std::max({narrowest, interval(frequency, frequency + narrowestInHertz),
                                               variant.smoothing ? blurOfHearing(frequency) : Cents{}})
                                         .value;
                const int width = (static_cast<int>(2 * reach * sigma) / lanes + 1) * lanes;
                m_lines.push_back({scale.compass().indexOf(key), interval(axisStart, frequency).value, sigma,
                                   weight / sigma, -0.5 / square(sigma), std::exp(-1 / square(sigma)), width});
            }
        }
    }
    m_firstValues.resize(m_lines.size());
    m_firstRatios.resize(m_lines.size());
}

void LineSpectrum::placeLines(std::span<const double> offsets) {
    int firstBin = axisBins;
    int endBin = 0;
    for (std::size_t i = 0; i < m_lines.size(); ++i) {
        Line& line = m_lines[i];
        const double centre = line.centre + offsets[line.keyIndex];
        line.bin = std::clamp(static_cast<int>(centre - reach * line.sigma) + 1, 0, axisBins - line.width);
        const double distance = line.bin - centre;
        m_firstValues[i] = line.curvature * square(distance);
        m_firstRatios[i] = line.curvature * (2 * distance + 1);
        firstBin = std::min(firstBin, line.bin);
        endBin = std::max(endBin, line.bin + line.width);
    }
    exponentiate(m_firstValues);
    exponentiate(m_firstRatios);
    m_endBin = (endBin + lanes - 1) / lanes * lanes;
    m_firstBin = std::min(firstBin / lanes * lanes, m_endBin);
}

RAILSBACK_VECTORISED void LineSpectrum::drawLines() {
    for (std::size_t index = 0; index < m_lines.size(); ++index) {
        const Line& line = m_lines[index];
        GaussianWalk walk(line.height * m_firstValues[index], m_firstRatios[index], line.ratioStep);
        double* const first = &m_sum[line.bin];
        for (int i = 0, width = line.width; i < width; i += lanes, walk.advance()) {
            Lanes sums{};
            load(sums, first + i);
            store(sums + walk.values, first + i);
        }
    }
}

/// Moving a line leaves the total as it is, so only the logarithms under it count.
RAILSBACK_VECTORISED void LineSpectrum::findSlopes(std::span<const double> offsets, double total,
                                                   std::span<double> slopes) {
    std::ranges::fill(slopes, 0.0);
    for (std::size_t index = 0; index < m_lines.size(); ++index) {
        const Line& line = m_lines[index];
        GaussianWalk walk(line.height * m_firstValues[index], m_firstRatios[index], line.ratioStep);
        Lanes pull{};
        Lanes distances = Lanes{0, 1, 2, 3} + (line.bin - line.centre - offsets[line.keyIndex]);
        for (int i = 0; i < line.width; i += lanes, distances += lanes, walk.advance()) {
            Lanes logarithms{};
            load(logarithms, &m_logarithms[line.bin + i]);
            pull += walk.values * distances * logarithms;
        }
        slopes[line.keyIndex] += sumOfLanes(pull) * line.curvature;
    }
    for (double& slope : slopes) {
        slope *= 2 / total;
    }
}

double LineSpectrum::entropy(std::span<const double> offsets, std::span<double> slopes) {
    std::fill(m_sum.begin() + m_firstBin, m_sum.begin() + m_endBin, 0.0);
    placeLines(offsets);
    drawLines();
    const Totals totals = takeLogarithms(std::span(m_sum).first(m_endBin).subspan(m_firstBin),
                                         std::span(m_logarithms).subspan(m_firstBin));
    if (!slopes.empty()) {
        findSlopes(offsets, totals.power, slopes);
    }
    return std::log(totals.power) - totals.powerTimesLogarithm / totals.power;
}

double LineSpectrum::entropy(const Curve& curve) {
    std::vector<double> offsets;
    for (const Cents offset : curve) {
        offsets.push_back(offset.value);
    }
    return entropy(offsets);
}

SummedSpectrum LineSpectrum::summed() const {
    return {axisStart, {m_sum.begin(), m_sum.end()}};
}

double twoLinesAt(double x, double distance) {
    return (std::exp(-0.5 * square(x - distance / 2)) + std::exp(-0.5 * square(x + distance / 2))) /
           std::sqrt(turn);
}

double twoLineEntropy(double distance) {
    constexpr double step = 0.05;
    const int steps = static_cast<int>((std::abs(distance) / 2 + 8) / step);
    double entropy = 0;
    for (int i = -steps; i <= steps; ++i) {
        const double density = twoLinesAt(i * step, distance);
        entropy -= density > 0 ? step * density * std::log2(density) : 0;
    }
    return entropy;
}

} // namespace railsback
