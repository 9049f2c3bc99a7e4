#include "core/dsp/demodulator.h"

#include "core/dsp/spectrum.h"

#include <array>

namespace railsback {

namespace {
constexpr std::size_t lanes = 16;
} // namespace

Demodulator::Demodulator(Hertz rate, Seconds length)
    : m_rate(rate), m_window(blackmanHarrisWindow(
                        lanes * (1 + static_cast<std::size_t>(length.value * rate.value) / lanes))) {}

std::complex<double> Demodulator::at(std::span<const float> samples, Hertz frequency) const {
    // Each lane sums every sixteenth sample under one shared phasor, and is turned into place at the end.
    const double step = -turn * (frequency / m_rate);
    const std::complex<double> stride = std::polar(1.0, step * lanes);
    std::complex<double> phasor = std::polar(1.0, -step * static_cast<double>(size() - 1) / 2);
    std::array<float, lanes> real{};
    std::array<float, lanes> imaginary{};
    for (std::size_t first = 0; first < size(); first += lanes, phasor *= stride) {
        const std::complex<float> rounded(phasor);
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            const float sample = samples[first + lane] * m_window[first + lane];
            real[lane] += sample * rounded.real();
            imaginary[lane] += sample * rounded.imag();
        }
    }
    std::complex<double> sum;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        sum += std::complex<double>(real[lane], imaginary[lane]) *
               std::polar(1.0, step * static_cast<double>(lane));
    }
    return sum * (4.0 / static_cast<double>(size()));
}

} // namespace railsback
