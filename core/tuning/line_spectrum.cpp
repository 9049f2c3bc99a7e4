#include "core/tuning/line_spectrum.h"

#include "core/base/statistics.h"
#include "core/base/vectorised.h"
#include "core/music/hearing.h"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <numbers>
#include <numeric>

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

/// The natural logarithm of a positive number, good to its last digit but one. Unlike the library's it has no
/// branches and no table, so a loop over it is vectorised. It gives -709 for zero.
[[gnu::always_inline]] inline double logarithmOf(double value) {
    // value = 2^exponent · mantissa, with the mantissa between the roots of a half and of two.
    constexpr int mantissaBits = 52;
    constexpr std::uint64_t mantissaMask = (std::uint64_t{1} << mantissaBits) - 1;
    constexpr auto lowestMantissa = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
    const std::uint64_t bits =
        std::bit_cast<std::uint64_t>(value) + (std::bit_cast<std::uint64_t>(1.0) - lowestMantissa);
    const auto mantissa = std::bit_cast<double>((bits & mantissaMask) + lowestMantissa);
    // The last bits of 2^52 count in ones, which turns a whole number into a double without a conversion.
    constexpr double exponentBias = 1023;
    const double exponent = std::bit_cast<double>(bits >> mantissaBits | std::bit_cast<std::uint64_t>(0x1p52)) -
                            (0x1p52 + exponentBias);
    // ln m = 2 artanh s, by its series.
    const double s = (mantissa - 1) / (mantissa + 1);
    const double s2 = s * s;
    const double s4 = s2 * s2;
    const double even = 2 + s4 * (2.0 / 5 + s4 * (2.0 / 9 + s4 * (2.0 / 13 + s4 * (2.0 / 17))));
    const double odd = 2.0 / 3 + s4 * (2.0 / 7 + s4 * (2.0 / 11 + s4 * (2.0 / 15 + s4 * (2.0 / 19))));
    return exponent * std::numbers::ln2 + s * (even + s2 * odd);
}

struct Totals {
    double power = 0;
    double powerTimesLogarithm = 0;
};

RAILSBACK_VECTORISED Totals takeLogarithms(std::span<const double> powers, std::span<double> logarithms) {
    for (std::size_t bin = 0; bin < powers.size(); ++bin) {
        logarithms[bin] = logarithmOf(powers[bin]);
    }
    std::array<double, lanes> sums{};
    std::array<double, lanes> weighted{};
    for (std::size_t first = 0; first < powers.size(); first += lanes) {
        for (int i = 0; i < lanes; ++i) {
            sums[i] += powers[first + i];
            weighted[i] += powers[first + i] * logarithms[first + i];
        }
    }
    return {std::reduce(sums.begin(), sums.end()), std::reduce(weighted.begin(), weighted.end())};
}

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
                                   weight / sigma, -0.5 / square(sigma), std::exp(-1 / square(sigma)), samples,
                                   width});
                samples += width;
            }
        }
    }
    m_shapes.resize(samples);
}

RAILSBACK_VECTORISED void LineSpectrum::drawLines(std::span<const double> offsets) {
    std::fill(m_sum.begin() + m_firstBin, m_sum.begin() + m_endBin, 0.0);
    int firstBin = axisBins;
    int endBin = 0;
    // From one bin to the next a Gaussian changes by a ratio that itself changes by a constant one, and so it
    // does from one group of bins to the next.
    for (Line& line : m_lines) {
        const double centre = line.centre + offsets[line.keyIndex];
        line.bin = std::clamp(static_cast<int>(centre - reach * line.sigma) + 1, 0, axisBins - line.width);
        const double distance = line.bin - centre;
        line.firstValue = line.height * std::exp(line.curvature * square(distance));
        line.firstRatio = std::exp(line.curvature * (2 * distance + 1));
        firstBin = std::min(firstBin, line.bin);
        endBin = std::max(endBin, line.bin + line.width);
    }
    for (const Line& line : m_lines) {
        const double step = line.ratioStep;
        Lanes values{};
        Lanes ratios{};
        double value = line.firstValue;
        double ratio = line.firstRatio;
        for (int i = 0; i < lanes; ++i, value *= ratio, ratio *= step) {
            values[i] = value;
            ratios[i] = square(square(ratio)) * square(step * step * step);
        }
        const double ratiosStep = square(square(square(square(step))));
        double* shape = &m_shapes[line.first];
        double* sum = &m_sum[line.bin];
        for (int i = 0; i < line.width; i += lanes) {
            store(values, shape + i);
            Lanes sums{};
            load(sums, sum + i);
            store(sums + values, sum + i);
            values *= ratios;
            ratios *= ratiosStep;
        }
    }
    m_endBin = (endBin + lanes - 1) / lanes * lanes;
    m_firstBin = std::min(firstBin / lanes * lanes, m_endBin);
}

/// Moving a line leaves the total as it is, so only the logarithms under it count.
RAILSBACK_VECTORISED void LineSpectrum::findSlopes(std::span<const double> offsets, double total,
                                                   std::span<double> slopes) {
    std::ranges::fill(slopes, 0.0);
    for (const Line& line : m_lines) {
        Lanes pull{};
        Lanes distances = Lanes{0, 1, 2, 3} + (line.bin - line.centre - offsets[line.keyIndex]);
        for (int i = 0; i < line.width; i += lanes, distances += lanes) {
            Lanes shape{};
            Lanes logarithms{};
            load(shape, &m_shapes[line.first + i]);
            load(logarithms, &m_logarithms[line.bin + i]);
            pull += shape * distances * logarithms;
        }
        slopes[line.keyIndex] += (pull[0] + pull[1] + pull[2] + pull[3]) * line.curvature;
    }
    for (double& slope : slopes) {
        slope *= 2 / total;
    }
}

double LineSpectrum::entropy(std::span<const double> offsets, std::span<double> slopes) {
    drawLines(offsets);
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
