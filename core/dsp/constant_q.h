#pragma once

#include "core/dsp/fft.h"
#include "core/theory/units.h"

#include <vector>

namespace railsback {

/// Brown's constant-Q transform: 24 bins an octave under Hamming windows, with Q = 34, doubled from G6 up.
/// It is computed through FFTs, as sums over each window's spectrum, which is narrow.
class ConstantQ {
public:
    static constexpr int binsPerOctave = 24;

    /// Bins at or beyond half the rate are left out.
    ConstantQ(Hertz rate, Hertz lowest, int bins);

    [[nodiscard]] int size() const { return static_cast<int>(m_bins.size()); }
    [[nodiscard]] Hertz frequency(int bin) const { return m_bins.at(bin).frequency; }
    [[nodiscard]] int cycles(int bin) const { return m_bins.at(bin).cycles; }
    /// In samples.
    [[nodiscard]] int windowLength(int bin) const { return m_bins.at(bin).length; }

    /// The magnitudes of the paper's eq. 5. Every window ends with the last sample; what is missing is silence.
    [[nodiscard]] std::vector<float> magnitudes(std::span<const float> samples);

private:
    struct Bin {
        Hertz frequency;
        int cycles = 0;
        int length = 0;
        std::size_t transform = 0;
        int firstLine = 0;
        std::vector<std::complex<float>> kernel;
    };

    std::vector<Bin> m_bins;
    std::vector<RealFft> m_transforms;
};

} // namespace railsback
