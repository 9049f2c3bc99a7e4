#pragma once

#include "core/theory/units.h"

#include <complex>
#include <span>
#include <vector>

namespace railsback {

/// The real part of amplitude · exp(exponent · t), with t in seconds.
struct Mode {
    std::complex<double> exponent;
    std::complex<double> amplitude;

    [[nodiscard]] Hertz frequency() const;
    /// In nepers a second.
    [[nodiscard]] double decayRate() const { return -exponent.real(); }
};

struct UnisonString {
    /// Its offset from the partial's nominal frequency.
    Cents offset;
    /// The speed that the hammer gives it.
    double blow = 1;
};

struct UnisonMotion {
    /// The force on the soundboard: what is heard.
    std::vector<Mode> bridge;
    /// Each string's part in it.
    std::vector<std::vector<Mode>> strings;
};

/// Solves Nakamura's eq. 1 exactly, for one partial of any number of strings on one bridge. `impedanceRatio`
/// is the paper's R / sqrt(L/C).
[[nodiscard]] UnisonMotion solveUnison(Hertz frequency, std::span<const UnisonString> strings,
                                       double impedanceRatio);

/// The impedance ratio above which two strings this far apart no longer beat, but show a double decay: the
/// paper's ΔL/L.
[[nodiscard]] constexpr double couplingBoundary(Cents apart) {
    return apart.value / centsPerNeper;
}

/// The envelope of the modes' sum.
[[nodiscard]] Decibels levelAt(std::span<const Mode> modes, Seconds time);

/// Adds the modes' sound to `samples`.
void addModes(std::span<float> samples, Hertz rate, std::span<const Mode> modes);

} // namespace railsback
