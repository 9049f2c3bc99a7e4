#pragma once

#include "core/scale/scale.h"
#include "core/tuning/curve.h"
#include "core/tuning/entropy_variant.h"

#include <span>

namespace railsback {

/// The sum of all keys' partials as Gaussian lines on a one-cent axis, and its entropy.
class LineSpectrum {
public:
    LineSpectrum(const Scale& scale, Hertz a4, const EntropyVariant& variant = {});

    /// In nats, with one offset in cents for each key. `slopes`, if not empty, gets its derivative by each.
    double entropy(std::span<const double> offsets, std::span<double> slopes = {});
    double entropy(const Curve& curve);
    /// As of the last entropy.
    [[nodiscard]] SummedSpectrum summed() const;

private:
    struct Line {
        int keyIndex = 0;
        /// On the axis, at equal temperament.
        double centre = 0;
        double sigma = 0;
        double height = 0;
        /// The factor of the squared distance in its exponent, and what that does to successive ratios.
        double curvature = 0;
        double ratioStep = 0;
        /// In bins.
        int width = 0;
        /// The bin of its first sample, as last placed.
        int bin = 0;
    };

    void placeLines(std::span<const double> offsets);
    void drawLines();
    void findSlopes(std::span<const double> offsets, double total, std::span<double> slopes);

    std::vector<Line> m_lines;
    /// For each line as last placed: its first sample as a share of its height, and the ratio of the second to
    /// it.
    std::vector<double> m_firstValues;
    std::vector<double> m_firstRatios;
    std::vector<double> m_sum;
    std::vector<double> m_logarithms;
    /// The sum is zero outside these bins.
    int m_firstBin = 0;
    int m_endBin = 0;
};

/// Hinrichsen's Fig. 7: two Gaussian lines of unit area, `distance` standard deviations apart around zero.
[[nodiscard]] double twoLinesAt(double x, double distance);
/// In bits. As in the paper, their sum is not normalised.
[[nodiscard]] double twoLineEntropy(double distance);

} // namespace railsback
