#pragma once

#include "core/dsp/sample_history.h"
#include "core/recognise/blow_bands.h"

#include <cstdint>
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

    [[nodiscard]] double noveltyOfFrame();
    [[nodiscard]] double shareOfNewPartials() const;
    void step(std::vector<std::int64_t>& strikes);

    std::size_t m_hop;
    BlowBands m_bands;
    /// The recent samples, which begin with silence. The last `m_fresh` of them are not in a frame yet.
    SampleHistory m_recent;
    std::size_t m_fresh = 0;
    /// The oldest frame first.
    std::vector<Bands> m_past;
    Bands m_now;
    /// The highest that each band has been of late.
    Bands m_ceiling;
    std::int64_t m_position = 0;
    std::optional<std::int64_t> m_lastStrike;
    float m_recentPeak = 0;
    /// The likeliest moment of a strike that is not certain yet, and its novelty.
    std::optional<std::pair<std::int64_t, double>> m_suspect;
};

} // namespace railsback
