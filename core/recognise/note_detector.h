#pragma once

#include "core/dsp/sample_history.h"
#include "core/recognise/blow_bands.h"

#include <cstdint>
#include <optional>

namespace railsback {

/// Empirical, from scales spliced from four recordings of three pianos; recognition_test would show them wrong.
struct NoteOnsetLimits {
    /// Novelty is the mean rise of the bands, in decibels. A frame with `certainNovelty` is a blow, and one
    /// with `leastNovelty` is a suspect.
    double certainNovelty = 5;
    double leastNovelty = 0.25;
    /// A later frame replaces the suspect if it has this many times its novelty.
    double moreSuspect = 1.5;
    /// A suspect is a blow if this share of the partials after it is new.
    double leastNewShare = 0.25;
};

/// Finds hammer blows in a stream. A jump of much of the spectrum above its recent past is a blow at once. A
/// small jump, as when one bass note follows another, is a blow if the next fifth of a second holds new
/// partials.
class NoteDetector {
public:
    /// A blow is reported at most this long after it happened.
    static constexpr Seconds latency{0.3};
    /// Within this time of a blow, only a certain and louder one is reported. The earlier one was then the
    /// room, the finger on the key, or a neighbour that the finger brushed.
    static constexpr Seconds shortestNote{0.25};
    /// How far it looks back from the samples that are new.
    static constexpr Seconds memory{1};

    explicit NoteDetector(Hertz rate, const NoteOnsetLimits& limits = {});

    /// Returns the blows that the samples since the last call reveal, as positions in the stream. What
    /// precedes the stream is silence.
    std::vector<std::int64_t> advance(const SampleHistory& history);

private:
    using Bands = std::vector<float>;

    /// Valid until the next call.
    [[nodiscard]] SoundView segmentBefore(const SampleHistory& history, std::int64_t end, std::int64_t length);
    [[nodiscard]] double noveltyOfFrame();
    [[nodiscard]] double shareOfNewPartials(const SampleHistory& history);
    void step(const SampleHistory& history, std::vector<std::int64_t>& blows);

    NoteOnsetLimits m_limits;
    std::int64_t m_hop;
    BlowBands m_bands;
    /// A segment that begins before the stream does, with silence in front.
    std::vector<float> m_padded;
    /// The oldest frame first.
    std::vector<Bands> m_past;
    Bands m_now;
    /// The highest that each band has been of late.
    Bands m_ceiling;
    /// Where the last frame ended.
    std::int64_t m_position = 0;
    std::optional<std::int64_t> m_lastBlow;
    float m_recentPeak = 0;
    /// The likeliest moment of a blow that is not certain yet, and its novelty.
    std::optional<std::pair<std::int64_t, double>> m_suspect;
};

} // namespace railsback
