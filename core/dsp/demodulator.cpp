#include "core/dsp/demodulator.h"

#include "core/dsp/spectrum.h"

#include <array>
#include <cstring>

namespace railsback {

namespace {

constexpr std::size_t lanes = 16;

/// The vectors are spelt out, because GCC does not find them in the plain loop.
constexpr std::size_t lanesPerVector = 4;
using FourLanes [[gnu::vector_size(lanesPerVector * sizeof(float))]] = float;

FourLanes fourFrom(const float* first) {
    FourLanes four;
    std::memcpy(&four, first, sizeof four);
    return four;
}

} // namespace

Demodulator::Demodulator(Hertz rate, Seconds length)
    : m_rate(rate), m_window(blackmanHarrisWindow(
                        lanes * (1 + static_cast<std::size_t>(length.value * rate.value) / lanes))) {}

std::complex<double> Demodulator::at(std::span<const float> samples, Hertz frequency) const {
    // Each lane sums every sixteenth sample under one shared phasor, and is turned into place at the end.
    const double step = -turn * (frequency / m_rate);
    const std::complex<double> stride = std::polar(1.0, step * lanes);
    std::complex<double> phasor = std::polar(1.0, -step * static_cast<double>(size() - 1) / 2);
    std::array<FourLanes, lanes / lanesPerVector> real{};
    std::array<FourLanes, lanes / lanesPerVector> imaginary{};
    for (std::size_t first = 0; first < size(); first += lanes, phasor *= stride) {
        const std::complex<float> rounded(phasor);
        for (std::size_t i = 0; i < real.size(); ++i) {
            const std::size_t place = first + i * lanesPerVector;
            const FourLanes windowed = fourFrom(&samples[place]) * fourFrom(&m_window[place]);
            real[i] += windowed * rounded.real();
            imaginary[i] += windowed * rounded.imag();
        }
    }
    const std::complex<double> perSample = std::polar(1.0, step);
    std::complex<double> ofLane = 1;
    std::complex<double> sum;
    for (std::size_t lane = 0; lane < lanes; ++lane, ofLane *= perSample) {
        const std::size_t i = lane / lanesPerVector;
        const std::size_t within = lane % lanesPerVector;
        sum += std::complex<double>(real[i][within], imaginary[i][within]) * ofLane;
    }
    return sum * (4.0 / static_cast<double>(size()));
}

} // namespace railsback
