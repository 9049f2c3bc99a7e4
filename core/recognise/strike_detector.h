#pragma once

#include "core/dsp/fft.h"
#include "core/dsp/sample_history.h"

#include <cstdint>
#include <deque>
#include <optional>

namespace railsback {

/// Finds hammer blows in a stream. A jump of much of the spectrum above its recent past is a strike at once. A
/// small jump, as when one bass note follows another, is a strike if the next fifth of a second holds new
/// partials.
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

    std::size_t m_hop;
    std::vector<float> m_window;
    RealFft m_fft;
    std::vector<std::size_t> m_edges;
    /// The recent samples, which begin with silence. The last `m_fresh` of them are not in a frame yet.
    SampleHistory m_recent;
    std::size_t m_fresh = 0;
    std::deque<Bands> m_past;
    std::int64_t m_position = 0;
    std::optional<std::int64_t> m_lastStrike;
    float m_recentPeak = 0;
    /// The likeliest moment of a strike that is not certain yet, and its novelty.
    std::optional<std::pair<std::int64_t, double>> m_suspect;
};

/// The first bins of the bands in which a blow is looked for, and the end of the last.
[[nodiscard]] std::vector<std::size_t> blowBandEdges(Hertz rate, std::size_t transformSize);
/// The power of each of those bands.
[[nodiscard]] std::vector<float> powersOfBands(std::span<const std::complex<float>> bins,
                                               std::span<const std::size_t> edges);

} // namespace railsback
