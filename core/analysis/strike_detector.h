#pragma once

#include "core/dsp/fft.h"
#include "core/dsp/sound.h"

#include <cstdint>
#include <deque>

namespace railsback {

/// Finds hammer blows in a stream: moments when much of the spectrum jumps above its recent past.
class StrikeDetector {
public:
    /// A strike is reported at most this long after it happened.
    static constexpr Seconds latency{0.1};

    explicit StrikeDetector(Hertz rate);

    /// Returns the strikes that these samples reveal, as positions in the stream. What precedes it is silence.
    std::vector<std::int64_t> feed(std::span<const float> samples);

private:
    using Bands = std::vector<float>;

    [[nodiscard]] Bands bandsOfFrame();
    [[nodiscard]] double noveltyOf(const Bands& now) const;
    void step(std::vector<std::int64_t>& strikes);

    Hertz m_rate;
    std::size_t m_hop;
    std::vector<float> m_window;
    RealFft m_fft;
    std::vector<std::size_t> m_edges;
    std::vector<float> m_frame;
    std::deque<Bands> m_past;
    std::int64_t m_position = 0;
    std::int64_t m_quietUntil = 0;
    float m_recentPeak = 0;
};

} // namespace railsback
