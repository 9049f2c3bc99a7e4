#pragma once

#include "core/dsp/demodulator.h"
#include "core/dsp/sample_history.h"
#include "core/music/stiff_string.h"
#include "core/recognise/hop.h"

#include <optional>

namespace railsback {

/// What one partial did during one hop.
struct PartialStep {
    /// From the partial's place, by the change of its phase.
    float cents = 0;
    /// The change of its level, in the same unit. A beat or an echo moves both alike; the lever moves only
    /// the phase.
    float swell = 0;
    /// Against a full-scale sine, as is the noise within the demodulator's band.
    float power = 0;
    float noise = 0;
};

struct PartialTrack {
    int number = 1;
    /// Where it lies while the key is on its aim.
    Hertz place;
    /// Oldest first. All tracks of a bank have as many.
    std::vector<PartialStep> steps;
};

/// Demodulates the partials of one blow, hop by hop.
class PartialBank {
public:
    /// `tracks` have no steps yet. The blow fell at `onset`, on a string like `string`.
    PartialBank(Hertz rate, std::int64_t onset, const StiffString& string, std::vector<PartialTrack> tracks);

    /// Takes all the steps that the history allows. `offsets` says how far each partial now lies from its
    /// place.
    void catchUp(const SampleHistory& history, std::span<const Cents> offsets);

    [[nodiscard]] const std::vector<PartialTrack>& tracks() const { return m_tracks; }
    [[nodiscard]] int stepCount() const { return static_cast<int>(m_tracks.front().steps.size()); }
    /// How far a step lies in the past when it is taken.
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
    /// The end of the hammer's thump, of the next window, and of the stretch in which the noise was measured.
    std::int64_t m_start;
    std::optional<std::int64_t> m_next;
    std::optional<std::int64_t> m_noiseMeasured;
};

} // namespace railsback
