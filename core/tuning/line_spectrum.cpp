#include "core/tuning/line_spectrum.h"

#include "core/base/statistics.h"
#include "core/music/hearing.h"

#include <Eigen/Core>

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
using Lanes = Eigen::Array<double, lanes, 1>;

} // namespace

LineSpectrum::LineSpectrum(const Scale& scale, Hertz a4, const EntropyVariant& variant)
    : m_sum(axisBins), m_logarithms(axisBins) {
    std::size_t samples = 0;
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
                                   weight / sigma, std::exp(-1 / square(sigma)), samples, width});
                samples += width;
            }
        }
    }
    m_shapes.resize(samples);
}

void LineSpectrum::draw(Line& line, double offset) {
    const double centre = line.centre + offset;
    line.bin = std::clamp(static_cast<int>(centre - reach * line.sigma) + 1, 0, axisBins - line.width);
    // From one bin to the next a Gaussian changes by a ratio that itself changes by a constant one, and so it
    // does from one group of bins to the next.
    const double distance = line.bin - centre;
    const double curvature = -0.5 / square(line.sigma);
    const double step = line.ratioStep;
    const double first = std::exp(curvature * (2 * distance + 1));
    const Lanes single(first, first * step, first * step * step, first * step * step * step);
    Lanes values = Lanes(1, single[0], single[0] * single[1], single[0] * single[1] * single[2]) * line.height *
                   std::exp(curvature * square(distance));
    Lanes ratios = single.square().square() * square(step * step * step);
    const double ratiosStep = square(square(square(square(step))));
    for (int i = 0; i < line.width; i += lanes) {
        Eigen::Map<Lanes>{&m_shapes[line.first + i]} = values;
        Eigen::Map<Lanes>{&m_sum[line.bin + i]} += values;
        values *= ratios;
        ratios *= ratiosStep;
    }
}

double LineSpectrum::entropy(std::span<const double> offsets, std::span<double> slopes) {
    std::ranges::fill(m_sum, 0.0);
    for (Line& line : m_lines) {
        draw(line, offsets[line.keyIndex]);
    }
    double total = 0;
    double weighted = 0;
    for (int bin = 0; bin < axisBins; ++bin) {
        m_logarithms[bin] = m_sum[bin] > 0 ? std::log(m_sum[bin]) : 0;
        total += m_sum[bin];
        weighted += m_sum[bin] * m_logarithms[bin];
    }
    if (!slopes.empty()) {
        // Moving a line leaves the total as it is, so only the logarithms under it count.
        std::ranges::fill(slopes, 0.0);
        for (const Line& line : m_lines) {
            const double distance = line.bin - line.centre - offsets[line.keyIndex];
            Lanes pull = Lanes::Zero();
            Lanes distances = Lanes(0, 1, 2, 3) + distance;
            for (int i = 0; i < line.width; i += lanes, distances += lanes) {
                pull += Eigen::Map<Lanes>(&m_shapes[line.first + i]) * distances *
                        Eigen::Map<Lanes>(&m_logarithms[line.bin + i]);
            }
            slopes[line.keyIndex] -= pull.sum() / (square(line.sigma) * total);
        }
    }
    return std::log(total) - weighted / total;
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
