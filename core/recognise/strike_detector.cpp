#include "core/recognise/strike_detector.h"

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
constexpr double certainNovelty = 5;
constexpr double leastNovelty = 0.25;
/// Long enough to part the partials of neighbouring bass keys.
constexpr std::size_t hopsPerCheck = 16;
constexpr std::size_t checksKept = 5;
constexpr double leastNewShare = 0.25;
/// -100 dBFS.
constexpr float silence = 1e-10F;

} // namespace

StrikeDetector::StrikeDetector(Hertz rate)
    : m_rate(rate), m_hop(static_cast<std::size_t>(hopTime.value * rate.value)),
      m_window(hannWindow(hopsPerFrame * m_hop)), m_fft(RealFft::sizeFor(m_window.size())),
      m_recent(checksKept * (hopsPerCheck + 1) * m_hop, 0.0F) {
    const double binWidth = rate.value / static_cast<double>(m_fft.input().size());
    for (double edge = 80; edge < std::min(9000.0, 0.45 * rate.value); edge += std::max(90.0, 0.12 * edge)) {
        m_edges.push_back(static_cast<std::size_t>(edge / binWidth));
    }
    m_past.assign(rememberedHops, Bands(m_edges.size() - 1, 0.0F));
}

std::vector<std::int64_t> StrikeDetector::feed(std::span<const float> samples) {
    std::vector<std::int64_t> strikes;
    while (!samples.empty()) {
        const std::size_t count = std::min(samples.size(), m_hop - m_fresh);
        m_recent.insert(m_recent.end(), samples.begin(), samples.begin() + static_cast<std::ptrdiff_t>(count));
        samples = samples.subspan(count);
        m_position += static_cast<std::int64_t>(count);
        m_fresh = (m_fresh + count) % m_hop;
        if (m_fresh == 0) {
            step(strikes);
        }
        if (const auto needed = static_cast<std::ptrdiff_t>(checksKept * (hopsPerCheck + 1) * m_hop);
            std::ssize(m_recent) > 4 * needed) {
            m_recent.erase(m_recent.begin(), m_recent.end() - needed);
        }
    }
    return strikes;
}

StrikeDetector::Bands StrikeDetector::bandsOfFrame() {
    const std::span<float> input = m_fft.input();
    const float scale = 4 / static_cast<float>(m_window.size());
    const std::span<const float> frame = std::span(m_recent).last(m_window.size());
    for (std::size_t i = 0; i < m_window.size(); ++i) {
        input[i] = frame[i] * m_window[i] * scale;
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

double StrikeDetector::shareOfNewPartials() const {
    const std::size_t length = hopsPerCheck * m_hop;
    const Spectrum after = powerSpectrum({std::span(m_recent).last(length), m_rate}, Hertz{6000});
    // Several earlier stretches, so that a unison swelling out of a beat's null is nothing new.
    std::vector<float> before(after.power.size(), 0.0F);
    for (std::size_t back = 2; back <= checksKept; ++back) {
        const Spectrum earlier =
            powerSpectrum({std::span(m_recent).last(back * length + m_hop).first(length), m_rate}, Hertz{6000});
        std::ranges::transform(before, earlier.power, before.begin(),
                               [](float a, float b) { return std::max(a, b); });
    }
    double all = 1e-9;
    double added = 0;
    for (int bin = after.binAt(Hertz{60}); bin < after.size() - 1; ++bin) {
        // A little of the floor counts too, or the few peaks of mere noise would all be new.
        all += 0.05 * std::sqrt(after.floor[bin]);
        if (after.power[bin] > 10 * after.floor[bin]) {
            all += std::sqrt(after.power[bin]);
            added += std::max(0.0F, std::sqrt(after.power[bin]) - std::sqrt(2 * before[bin]));
        }
    }
    return added / all;
}

void StrikeDetector::step(std::vector<std::int64_t>& strikes) {
    Bands now = bandsOfFrame();
    const float loudest = std::ranges::max(now);
    m_recentPeak = std::max(m_recentPeak * 0.98F, loudest);
    // What was taken for a strike a moment ago was only the room, or the finger on the key, if this is far
    // louder.
    const auto isFarSofter = [loudest](const Bands& frame) { return 100 * std::ranges::max(frame) < loudest; };
    const bool settled =
        m_position - m_lastStrike >= static_cast<std::int64_t>((hopsPerFrame + overlappingHops + 1) * m_hop);
    const bool open =
        m_position - m_lastStrike >= static_cast<std::int64_t>(shortestNote.value * m_rate.value) ||
        (settled && std::all_of(m_past.begin(), m_past.end() - overlappingHops, isFarSofter));
    const double novelty = open ? noveltyOf(now) : 0;
    const auto hop = static_cast<std::int64_t>(m_hop);
    const std::int64_t onset = std::max<std::int64_t>(0, m_position - hop * 3 / 2);
    if (novelty >= (m_suspect ? m_suspect->second * 1.5 : leastNovelty) || novelty >= certainNovelty) {
        // The frames of one attack grow for a hop or two; its first is the better guess.
        const bool sameAttack = m_suspect && onset - m_suspect->first <= 2 * hop;
        m_suspect = {sameAttack ? m_suspect->first : onset, novelty};
    }
    // The same key struck again brings no new partials, only louder ones; so the larger the jump, the less is
    // asked.
    const double wanted = m_suspect ? leastNewShare / std::max(1.0, 2 * m_suspect->second) : 1;
    const bool due =
        m_suspect && m_position - m_suspect->first >= static_cast<std::int64_t>(hopsPerCheck) * hop;
    if (novelty >= certainNovelty || (due && shareOfNewPartials() >= wanted)) {
        strikes.push_back(m_suspect->first);
        m_lastStrike = strikes.back();
    }
    if (novelty >= certainNovelty || due) {
        m_suspect.reset();
    }
    m_past.pop_front();
    m_past.push_back(std::move(now));
}

} // namespace railsback
