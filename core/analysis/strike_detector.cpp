#include "core/analysis/strike_detector.h"

#include "core/dsp/spectrum.h"

namespace railsback {

namespace {

constexpr Seconds hopTime{0.0116};
constexpr std::size_t hopsPerFrame = 3;
/// A beating unison swells too, but not above what it reached this many hops ago.
constexpr std::size_t rememberedHops = 20;
/// The newest frames overlap the present one.
constexpr std::size_t overlappingHops = 2;
constexpr Seconds shortestNote{0.25};
/// The mean rise of the bands, in decibels.
constexpr double leastNovelty = 2.5;
/// -100 dBFS.
constexpr float silence = 1e-10F;

} // namespace

StrikeDetector::StrikeDetector(Hertz rate)
    : m_rate(rate), m_hop(static_cast<std::size_t>(hopTime.value * rate.value)),
      m_window(hannWindow(hopsPerFrame * m_hop)), m_fft(RealFft::sizeFor(m_window.size())),
      m_frame(m_window.size() - m_hop, 0.0F) {
    const double binWidth = rate.value / static_cast<double>(m_fft.input().size());
    for (double edge = 80; edge < std::min(9000.0, 0.45 * rate.value); edge += std::max(90.0, 0.12 * edge)) {
        m_edges.push_back(static_cast<std::size_t>(edge / binWidth));
    }
    m_past.assign(rememberedHops, Bands(m_edges.size() - 1, 0.0F));
}

std::vector<std::int64_t> StrikeDetector::feed(std::span<const float> samples) {
    std::vector<std::int64_t> strikes;
    while (!samples.empty()) {
        const std::size_t count = std::min(samples.size(), m_window.size() - m_frame.size());
        m_frame.insert(m_frame.end(), samples.begin(), samples.begin() + static_cast<std::ptrdiff_t>(count));
        samples = samples.subspan(count);
        m_position += static_cast<std::int64_t>(count);
        if (m_frame.size() == m_window.size()) {
            step(strikes);
            m_frame.erase(m_frame.begin(), m_frame.begin() + static_cast<std::ptrdiff_t>(m_hop));
        }
    }
    return strikes;
}

StrikeDetector::Bands StrikeDetector::bandsOfFrame() {
    const std::span<float> input = m_fft.input();
    const float scale = 4 / static_cast<float>(m_window.size());
    for (std::size_t i = 0; i < m_window.size(); ++i) {
        input[i] = m_frame[i] * m_window[i] * scale;
    }
    const auto bins = m_fft.transform();
    Bands bands(m_edges.size() - 1, 0.0F);
    for (std::size_t band = 0; band < bands.size(); ++band) {
        for (std::size_t bin = m_edges[band]; bin < m_edges[band + 1]; ++bin) {
            bands[band] += bins[bin].real() * bins[bin].real() + bins[bin].imag() * bins[bin].imag();
        }
    }
    return bands;
}

double StrikeDetector::noveltyOf(const Bands& now) const {
    // What is far below the note that just sounded (a damper, a creak) is no strike.
    const float masked = std::max(m_recentPeak * 1e-5F, silence);
    Bands before(now.size(), masked);
    for (std::size_t i = 0; i < m_past.size() - overlappingHops; ++i) {
        const Bands& frame = m_past[i];
        for (std::size_t band = 0; band < now.size(); ++band) {
            before[band] = std::max(before[band], frame[band]);
        }
    }
    double rise = 0;
    for (std::size_t band = 0; band < now.size(); ++band) {
        if (now[band] > before[band]) {
            rise += powerLevel(now[band] / before[band]).value;
        }
    }
    return rise / static_cast<double>(now.size());
}

void StrikeDetector::step(std::vector<std::int64_t>& strikes) {
    Bands now = bandsOfFrame();
    m_recentPeak = std::max(m_recentPeak * 0.98F, *std::ranges::max_element(now));
    if (m_position >= m_quietUntil && noveltyOf(now) >= leastNovelty) {
        strikes.push_back(std::max<std::int64_t>(0, m_position - static_cast<std::int64_t>(m_hop * 3 / 2)));
        m_quietUntil = m_position + static_cast<std::int64_t>(shortestNote.value * m_rate.value);
    }
    m_past.pop_front();
    m_past.push_back(std::move(now));
}

} // namespace railsback
