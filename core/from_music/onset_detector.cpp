#include "core/from_music/onset_detector.h"

#include "core/base/statistics.h"
#include "core/dsp/spectrum.h"

#include <numeric>

namespace railsback {

namespace {

constexpr Seconds fluxFrame{0.032};
constexpr Seconds fluxHop{0.01};
/// The remembered level of the loudest line falls by this factor in each hop: 3 dB a second.
constexpr float loudestDecayPerHop = 0.9965F;
/// The quantisation noise of 16 bits, in one bin.
constexpr float leastMagnitude = 1e-5F;
/// Notes within this many hops of a stronger onset belong to its chord.
constexpr int chordHops = 6;
/// The hops whose mean flux an onset must exceed.
constexpr int contextHops = 30;

} // namespace

OnsetDetector::OnsetDetector(Hertz rate, const OnsetLimits& limits)
    : m_limits(limits), m_hop(std::llround(fluxHop.value * rate.value)),
      m_window(hannWindow(static_cast<std::size_t>(fluxFrame.value * rate.value))),
      m_fft(RealFft::sizeFor(m_window.size())), m_flux(contextHops, 0.0F), m_frameEnd(std::ssize(m_window)) {
    m_magnitudes.fill(std::vector<float>(m_fft.input().size() / 2 + 1));
}

std::vector<std::int64_t> OnsetDetector::advance(const SampleHistory& history) {
    std::vector<std::int64_t> onsets;
    const std::int64_t length = std::ssize(m_window);
    for (; m_frameEnd <= history.end(); m_frameEnd += m_hop) {
        m_flux.pop_front();
        m_flux.push_back(fluxOf(history.between(m_frameEnd - length, m_frameEnd).samples));
        if (peaksJustNow()) {
            onsets.push_back(std::max<std::int64_t>(0, m_frameEnd - chordHops * m_hop - length / 2));
        }
    }
    return onsets;
}

float OnsetDetector::fluxOf(std::span<const float> frame) {
    std::ranges::transform(frame, m_window, m_fft.input().begin(), std::multiplies{});
    std::ranges::rotate(m_magnitudes, m_magnitudes.begin() + 1);
    std::vector<float>& now = m_magnitudes.back();
    const std::vector<float>& before = m_magnitudes.front();
    const float scale = 4 / static_cast<float>(m_window.size());
    std::ranges::transform(m_fft.transform(), now.begin(), [scale](std::complex<float> bin) {
        return scale * std::sqrt(bin.real() * bin.real() + bin.imag() * bin.imag());
    });
    m_loudest = std::max(m_loudest * loudestDecayPerHop, std::ranges::max(now));
    const float faintest = std::max(m_loudest * m_limits.faintestShare, leastMagnitude);

    float flux = 0;
    for (std::size_t bin = 1; bin + 1 < now.size(); ++bin) {
        // Compare with the neighbouring bins too, so that a line that only wavers does not count as a rise.
        const float was = std::max({before[bin - 1], before[bin], before[bin + 1]});
        if (now[bin] > was) {
            flux += std::log((now[bin] + faintest) / (was + faintest));
        }
    }
    return flux;
}

bool OnsetDetector::peaksJustNow() const {
    const auto candidate = m_flux.end() - 1 - chordHops;
    const float mean = std::reduce(m_flux.begin(), m_flux.end()) / contextHops;
    return *candidate > std::max(m_limits.leastFlux, m_limits.leastFluxRatio * mean) &&
           std::max_element(candidate - chordHops, m_flux.end()) == candidate;
}

} // namespace railsback
