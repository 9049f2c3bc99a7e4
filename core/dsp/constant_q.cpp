#include "core/dsp/constant_q.h"

#include <algorithm>
#include <bit>

namespace railsback {

namespace {

constexpr int usualCycles = 34;
/// Just under G6, 1568 Hz, so that rounding cannot leave that bin out.
constexpr Hertz doublingFrom{1567};
constexpr double hamming = 25.0 / 46;
/// Beyond this many of its side lobes a Hamming window's spectrum is under a thousandth of its peak.
constexpr double lobesKept = 56;

/// The sum of exp(i · angle · n) for n from 0 to length - 1.
std::complex<double> geometricSum(double angle, int length) {
    const double denominator = std::sin(angle / 2);
    const double size = std::abs(denominator) < 1e-12 ? length : std::sin(angle * length / 2) / denominator;
    return size * std::polar(1.0, angle * (length - 1) / 2);
}

} // namespace

ConstantQ::ConstantQ(Hertz rate, Hertz lowest, int bins) {
    for (int k = 0; k < bins; ++k) {
        Bin bin{.frequency = lowest * std::exp2(static_cast<double>(k) / binsPerOctave)};
        if (bin.frequency >= rate / 2) {
            break;
        }
        bin.cycles = bin.frequency < doublingFrom ? usualCycles : 2 * usualCycles;
        bin.length = static_cast<int>(std::lround(bin.cycles * (rate / bin.frequency)));
        const auto size = static_cast<int>(std::bit_ceil(static_cast<unsigned>(bin.length)));
        if (m_transforms.empty() || std::ssize(m_transforms.back().input()) != size) {
            m_transforms.emplace_back(size);
        }
        bin.transform = m_transforms.size() - 1;

        const double linesPerLobe = static_cast<double>(size) / bin.length;
        bin.firstLine = std::max(0, static_cast<int>((bin.cycles - lobesKept) * linesPerLobe));
        const int lastLine = std::min(size / 2, static_cast<int>((bin.cycles + lobesKept) * linesPerLobe));
        const double lobe = turn / bin.length;
        for (int line = bin.firstLine; line <= lastLine; ++line) {
            const double angle = turn * line / size - lobe * bin.cycles;
            const std::complex<double> window =
                hamming * geometricSum(angle, bin.length) -
                (1 - hamming) / 2 *
                    (geometricSum(angle + lobe, bin.length) + geometricSum(angle - lobe, bin.length));
            bin.kernel.emplace_back(
                window * std::polar(1.0 / size / bin.length, turn * line * (size - bin.length) / size));
        }
        m_bins.push_back(std::move(bin));
    }
}

std::vector<float> ConstantQ::magnitudes(std::span<const float> samples) {
    std::vector<std::span<const std::complex<float>>> spectra;
    for (RealFft& fft : m_transforms) {
        const std::size_t count = std::min(samples.size(), fft.input().size());
        std::ranges::fill(fft.input().first(fft.input().size() - count), 0.0F);
        std::ranges::copy(samples.last(count), fft.input().last(count).begin());
        spectra.push_back(fft.transform());
    }
    std::vector<float> result;
    result.reserve(m_bins.size());
    for (const Bin& bin : m_bins) {
        std::complex<float> sum;
        for (std::size_t i = 0; i < bin.kernel.size(); ++i) {
            sum += spectra[bin.transform][bin.firstLine + i] * bin.kernel[i];
        }
        result.push_back(std::abs(sum));
    }
    return result;
}

} // namespace railsback
