#pragma once

#include "core/dsp/demodulator.h"
#include "core/dsp/peaks.h"
#include "core/dsp/sample_history.h"
#include "core/recognise/hop.h"
#include "core/theory/stiff_string.h"

#include <optional>

namespace railsback {

/// What one partial did during one hop.
struct PartialStep {
    /// Its pitch relative to PartialTrack::place, from the change of its phase.
    float cents = 0;
    /// The change of its log amplitude, scaled as the change of phase is for `cents`. A beat or an echo changes
    /// both alike; the lever changes only the phase.
    float levelChange = 0;
    /// Its power, and that of the noise within the demodulator's band, relative to a full-scale sine.
    float power = 0;
    float noise = 0;
};

struct PartialTrack {
    int number = 1;
    /// Its frequency while the key is on its aim.
    Hertz place;
    /// Oldest first. All tracks of a bank have the same number of steps.
    std::vector<PartialStep> steps;
};

/// Demodulates the partials of one blow, hop by hop.
class PartialBank {
public:
    /// `tracks` have no steps yet. The blow fell at `onset`, on a string with about that B.
    PartialBank(Hertz rate, std::int64_t onset, Seconds window, Inharmonicity inharmonicity,
                std::vector<PartialTrack> tracks);

    /// Adds a step for each hop up to the history's end. `offsets` says how far each partial now lies from its
    /// place. Returns the number of hops that were added.
    int catchUp(const SampleHistory& history, std::span<const Cents> offsets);
    /// From now on these hums and whines count as noise.
    void allowFor(std::vector<Peak> roomLines) { m_roomLines = std::move(roomLines); }

    [[nodiscard]] const std::vector<PartialTrack>& tracks() const { return m_tracks; }
    [[nodiscard]] int stepCount() const { return static_cast<int>(m_tracks.front().steps.size()); }
    /// The delay of a step behind the sound: half the window.
    [[nodiscard]] Seconds lag() const { return m_demodulator.length() / 2; }

private:
    struct Channel {
        std::optional<std::complex<double>> last;
        double noise = 0;
    };

    void measureNoise(const SampleHistory& history, std::int64_t end, std::span<const Cents> offsets);

    Demodulator m_demodulator;
    Inharmonicity m_inharmonicity;
    std::vector<PartialTrack> m_tracks;
    std::vector<Channel> m_channels;
    std::vector<Peak> m_roomLines;
    /// The end of the hammer's thump, as a position in the stream.
    std::int64_t m_start;
    /// The end of the next window.
    std::optional<std::int64_t> m_next;
    /// The end of the segment in which the noise was last measured.
    std::optional<std::int64_t> m_noiseMeasured;
};

} // namespace railsback
