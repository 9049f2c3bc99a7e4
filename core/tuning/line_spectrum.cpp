#include "core/tuning/line_spectrum.h"

#include "core/dsp/statistics.h"
#include "core/music/hearing.h"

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
                const int width = static_cast<int>(2 * reach * sigma) + 1;
                m_lines.push_back({scale.compass().indexOf(key), interval(axisStart, frequency).value, sigma,
                                   weight / sigma, samples, width});
                samples += width;
            }
        }
    }
    m_shapes.resize(samples);
}

void LineSpectrum::draw(Line& line, double offset) {
    const double centre = line.centre + offset;
    line.bin = std::clamp(static_cast<int>(centre - reach * line.sigma) + 1, 0, axisBins - line.width);
    // From one bin to the next a Gaussian changes by a ratio that itself changes by a constant one.
    const double distance = line.bin - centre;
    const double curvature = -0.5 / square(line.sigma);
    const double ratioStep = std::exp(2 * curvature);
    double ratio = std::exp(curvature * (2 * distance + 1));
    double value = line.height * std::exp(curvature * square(distance));
    for (int i = 0; i < line.width; ++i) {
        m_shapes[line.first + i] = value;
        m_sum[line.bin + i] += value;
        value *= ratio;
        ratio *= ratioStep;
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
            double pull = 0;
            for (int i = 0; i < line.width; ++i) {
                pull += m_shapes[line.first + i] * (distance + i) * m_logarithms[line.bin + i];
            }
            slopes[line.keyIndex] -= pull / (square(line.sigma) * total);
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
