#include "core/synthesis/coupled_strings.h"

#include <Eigen/Eigenvalues>

#include <array>

namespace railsback {

Hertz Mode::frequency() const {
    return {exponent.imag() / turn};
}

UnisonMotion solveUnison(Hertz frequency, std::span<const UnisonString> strings, double impedanceRatio) {
    // The state is each string's current, then each capacitor's voltage; time is in radians.
    const auto count = static_cast<int>(strings.size());
    Eigen::MatrixXd circuit = Eigen::MatrixXd::Zero(2 * count, 2 * count);
    Eigen::VectorXcd struck = Eigen::VectorXcd::Zero(2 * count);
    for (int i = 0; i < count; ++i) {
        const double inductance = frequencyRatio(strings[i].offset * -2);
        circuit.block(i, 0, 1, count).setConstant(-impedanceRatio / inductance);
        circuit(i, count + i) = -1 / inductance;
        circuit(count + i, i) = 1;
        struck[count + i] = -strings[i].blow;
    }
    const Eigen::EigenSolver<Eigen::MatrixXd> solver(circuit);
    const Eigen::MatrixXcd shapes = solver.eigenvectors();
    const Eigen::VectorXcd strengths = shapes.partialPivLu().solve(struck);

    UnisonMotion motion{.strings = std::vector<std::vector<Mode>>(strings.size())};
    for (int m = 0; m < 2 * count; ++m) {
        const std::complex<double> root = solver.eigenvalues()[m];
        if (root.imag() < 0) {
            continue; // its conjugate counts for both
        }
        Mode sum{root * (turn * frequency.value), 0};
        for (int i = 0; i < count; ++i) {
            const std::complex<double> amplitude = (root.imag() > 0 ? 2.0 : 1.0) * shapes(i, m) * strengths[m];
            motion.strings[i].push_back({sum.exponent, amplitude});
            sum.amplitude += amplitude;
        }
        motion.bridge.push_back(sum);
    }
    return motion;
}

Decibels levelAt(std::span<const Mode> modes, Seconds time) {
    std::complex<double> sum;
    for (const Mode& mode : modes) {
        sum += mode.amplitude * std::exp(mode.exponent * time.value);
    }
    return powerLevel(std::norm(sum));
}

void addModes(std::span<float> samples, Hertz rate, std::span<const Mode> modes) {
    // Each mode is computed for one block only. Every block is that one multiplied by the mode's phasor at the
    // block's start.
    constexpr std::size_t block = 256;
    std::array<float, block> real{};
    std::array<float, block> imaginary{};
    for (const Mode& mode : modes) {
        const std::complex<double> step = std::exp(mode.exponent / rate.value);
        std::complex<double> stride = 1;
        for (std::size_t i = 0; i < block; ++i, stride *= step) {
            real[i] = static_cast<float>(stride.real());
            imaginary[i] = static_cast<float>(stride.imag());
        }
        std::complex<double> phasor = mode.amplitude;
        for (std::size_t first = 0; first < samples.size() && std::norm(phasor) > 1e-16;
             first += block, phasor *= stride) {
            const std::complex<float> start(phasor);
            for (std::size_t i = 0; i < std::min(block, samples.size() - first); ++i) {
                samples[first + i] += start.real() * real[i] - start.imag() * imaginary[i];
            }
        }
    }
}

} // namespace railsback
