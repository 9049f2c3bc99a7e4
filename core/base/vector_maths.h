#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numbers>

// Unlike the library's functions these have no branches and no table, so a loop over them is vectorised.
// With Eigen's in their place, the benchmark `optimise` takes 1.8 times as long.
namespace railsback {

/// The layout of a double.
inline constexpr int mantissaBits = 52;
inline constexpr double exponentBias = 1023;

/// The natural logarithm of a positive number, good to its last digit but one. It gives -709 for zero.
[[gnu::always_inline]] inline double logarithmOf(double value) {
    // value = 2^exponent · mantissa, with the mantissa between the roots of a half and of two.
    constexpr std::uint64_t mantissaMask = (std::uint64_t{1} << mantissaBits) - 1;
    constexpr auto lowestMantissa = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
    const std::uint64_t bits =
        std::bit_cast<std::uint64_t>(value) + (std::bit_cast<std::uint64_t>(1.0) - lowestMantissa);
    const auto mantissa = std::bit_cast<double>((bits & mantissaMask) + lowestMantissa);
    // The last bits of 2^52 count in ones, which turns a whole number into a double without a conversion.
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

/// e to that power, good to its last digit but two. Powers beyond ±700 count as ±700.
[[gnu::always_inline]] inline double exponentialOf(double power) {
    // e^power = 2^twos · e^rest, with the rest within half of ln 2 from zero.
    constexpr double widest = 700;
    const double bounded = std::min(std::max(power, -widest), widest);
    // The last bits of 2^52 count in ones, so adding it rounds to a whole number and leaves that in them.
    const double shifted = bounded * std::numbers::log2e + (0x1p52 + exponentBias);
    const double twos = shifted - (0x1p52 + exponentBias);
    // ln 2 in two parts, of which the first has so few digits that its product is exact.
    constexpr double coarseLn2 = 0x1.62e42feep-1;
    constexpr double restOfLn2 = 0x1.a39ef35793c76p-33;
    const double r = bounded - twos * coarseLn2 - twos * restOfLn2;
    // By its series.
    const double r2 = r * r;
    const double even =
        1 + r2 * (1.0 / 2 +
                  r2 * (1.0 / 24 +
                        r2 * (1.0 / 720 + r2 * (1.0 / 40320 + r2 * (1.0 / 3628800 + r2 * (1.0 / 479001600))))));
    const double odd =
        1 + r2 * (1.0 / 6 + r2 * (1.0 / 120 + r2 * (1.0 / 5040 + r2 * (1.0 / 362880 + r2 * (1.0 / 39916800)))));
    return (even + r * odd) * std::bit_cast<double>(std::bit_cast<std::uint64_t>(shifted) << mantissaBits);
}

} // namespace railsback
