#pragma once

#include <complex>
#include <span>
#include <vector>

namespace railsback {

/// The sequence amplitude · exp(exponent · n).
struct DampedSinusoid {
    std::complex<double> exponent;
    std::complex<double> amplitude;
    /// The sum of its squares over the samples.
    double energy = 0;
};

/// ESPRIT: parts lines far closer than a Fourier transform can, as long as they stand clear of the noise.
/// It finds as many as there are above the noise, up to `most`.
[[nodiscard]] std::vector<DampedSinusoid> findDampedSinusoids(std::span<const std::complex<double>> samples,
                                                              int most);

} // namespace railsback
