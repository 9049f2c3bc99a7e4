#include "core/dsp/fan_chirp.h"

#include "core/base/statistics.h"
#include "core/base/vectorised.h"
#include "core/dsp/sample_loops.h"

#include <array>
#include <cstdint>

namespace railsback {

namespace {

constexpr int ratesEachWay = 12;
/// The paper's range for its vibrato.
constexpr ChirpRate fastestChirp{4.13};
/// No glide is linear over more than this share of its pitch. It gives the paper's 1.03 for 8192 samples.
constexpr double largestGlide = 0.19;

constexpr int taps = 8;
constexpr int phases = 1024;
using Kernel = std::array<float, taps>;

/// Windowed sincs, for a point that lies each fraction of a sample past the fourth tap.
const std::array<Kernel, phases>& kernels() {
    static const std::array<Kernel, phases> all = [] {
        std::array<Kernel, phases> made{};
        for (int phase = 0; phase < phases; ++phase) {
            for (int tap = 0; tap < taps; ++tap) {
                const double angle = turn / 2 * (tap + 1 - taps / 2.0 - 1.0 * phase / phases);
                const double taper =
                    0.42 + 0.5 * std::cos(2 * angle / taps) + 0.08 * std::cos(4 * angle / taps);
                made[phase][tap] = static_cast<float>(angle == 0 ? 1 : taper * std::sin(angle) / angle);
            }
        }
        return made;
    }();
    return all;
}

/// Where in the frame each sample of the warped window lies, counted in phases. This is the paper's eq. 6, in
/// the form that survives a rate of zero.
RAILSBACK_VECTORISED void findPlaces(double centre, double chirpPerSample, std::span<std::int32_t> places) {
    const auto count = static_cast<int>(places.size());
    for (int i = 0; i < count; ++i) {
        const double even = i - (count - 1) / 2.0;
        places[i] = static_cast<std::int32_t>(
            phases * (centre + 2 * even / (1 + std::sqrt(1 + 2 * chirpPerSample * even))));
    }
}

} // namespace

FanChirp::FanChirp(Hertz rate, std::size_t window, Hertz highest)
    : m_rate(rate), m_highest(std::min(highest, rate * 0.47)), m_window(hannWindow(window)),
      m_coarse(RealFft::sizeFor(window)), m_fine(RealFft::sizeFor(2 * window)) {}

std::size_t FanChirp::marginOf(std::size_t window) {
    return window / 32 + taps;
}

void FanChirp::warp(std::span<const float> frame, ChirpRate chirp, std::span<float> warped) const {
    const auto length = static_cast<double>(m_window.size());
    std::vector<std::int32_t> places(m_window.size());
    findPlaces(static_cast<double>(frame.size() - 1) / 2, chirp.value / m_rate.value, places);
    const auto gain = static_cast<float>(4 / length);
    const float offset = sumOf(frame) / static_cast<float>(frame.size());
    const std::array<Kernel, phases>& table = kernels();
    for (std::size_t i = 0; i < m_window.size(); ++i) {
        const auto place = static_cast<std::size_t>(places[i]);
        const float* around = &frame[place / phases + 1 - taps / 2];
        const Kernel& kernel = table[place % phases];
        std::array<float, taps / 2> sums{};
        for (std::size_t tap = 0; tap < sums.size(); ++tap) {
            sums[tap] = around[tap] * kernel[tap] + around[tap + taps / 2] * kernel[tap + taps / 2];
        }
        warped[i] = ((sums[0] + sums[2]) + (sums[1] + sums[3]) - offset) * m_window[i] * gain;
    }
}

Spectrum FanChirp::spectrum(std::span<const float> frame, ChirpRate chirp) {
    warp(frame, chirp, m_fine.input());
    Spectrum spectrum = spectrumOf(m_fine, m_rate, m_window.size(), m_highest);
    estimateStochasticFloor(spectrum);
    return spectrum;
}

std::vector<ChirpRate> FanChirp::sparsestRates(std::span<const float> frame, std::size_t count) {
    const ChirpRate fastest =
        std::min(fastestChirp, ChirpRate{largestGlide * m_rate.value / static_cast<double>(m_window.size())});
    std::vector<std::pair<double, ChirpRate>> tried;
    for (int step = -ratesEachWay; step <= ratesEachWay; ++step) {
        const ChirpRate chirp = fastest * step / ratesEachWay;
        warp(frame, chirp, m_coarse.input());
        double magnitudes = 0;
        double powers = 1e-30;
        for (const float power : spectrumOf(m_coarse, m_rate, m_window.size(), m_highest).power) {
            magnitudes += std::sqrt(power);
            powers += power;
        }
        tried.emplace_back(square(magnitudes) / powers, chirp);
    }
    std::ranges::sort(tried);
    std::vector<ChirpRate> rates(std::min(count, tried.size()));
    std::ranges::transform(std::span(tried).first(rates.size()), rates.begin(),
                           &std::pair<double, ChirpRate>::second);
    return rates;
}

} // namespace railsback
