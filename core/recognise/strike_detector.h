#pragma once

#include "core/dsp/fft.h"
#include "core/dsp/sound.h"

#include <cstdint>
#include <deque>
#include <optional>

namespace railsback {

/// Finds hammer blows in a stream. A jump of much of the spectrum above its recent past is one at once. A small
/// jump, as of one bass note after another, is one if the next fifth of a second holds new partials.
class StrikeDetector {
public:
    /// A strike is reported at most this long after it happened.
    static constexpr Seconds latency{0.3};

    explicit StrikeDetector(Hertz rate);

    /// Returns the strikes that these samples reveal, as positions in the stream. What precedes it is silence.
    std::vector<std::int64_t> feed(std::span<const float> samples);

private:
    using Bands = std::vector<float>;

    [[nodiscard]] Bands bandsOfFrame();
    [[nodiscard]] double noveltyOf(const Bands& now) const;
    [[nodiscard]] double shareOfNewPartials() const;
    void step(std::vector<std::int64_t>& strikes);

    Hertz m_rate;
    std::size_t m_hop;
    std::vector<float> m_window;
    RealFft m_fft;
    std::vector<std::size_t> m_edges;
    /// The last samples, of which the last `m_fresh` are in no frame yet.
    std::vector<float> m_recent;
    std::size_t m_fresh = 0;
    std::deque<Bands> m_past;
    std::int64_t m_position = 0;
    std::int64_t m_lastStrike = -1'000'000;
    float m_recentPeak = 0;
    /// The likeliest moment of a strike that is not certain yet, and its novelty.
    std::optional<std::pair<std::int64_t, double>> m_suspect;
};

} // namespace railsback
