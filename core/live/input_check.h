#pragma once

#include "core/dsp/sample_history.h"
#include "core/dsp/spectrum.h"

#include <deque>
#include <map>

namespace railsback {

/// What a device or the system does to sound that is meant to be speech.
enum class InputFault { NothingAbove4kHz, NothingAbove8kHz, NoiseSuppression, AutomaticGain };

/// Finds those faults in the sound itself, since no sound system tells of them. It goes by the hiss between a
/// piano's partials, which an untouched microphone leaves steady and as wide as the spectrum.
class InputCheck {
public:
    explicit InputCheck(Hertz rate);

    /// Returns each fault once, when it becomes sure.
    [[nodiscard]] std::vector<InputFault> feed(std::span<const float> samples);

private:
    struct Frame {
        Decibels level;
        Decibels hiss;
        /// The strongest line, or zero if none stands out.
        Hertz line;
    };

    void look(const Spectrum& spectrum);
    void lookAtBand(const Spectrum& spectrum);
    [[nodiscard]] bool hissHasClimbed() const;
    [[nodiscard]] bool noteHasCollapsed() const;
    void count(InputFault fault, int needed);
    [[nodiscard]] std::size_t framesIn(Seconds time) const;

    SampleHistory m_history;
    /// As far up as there is sound to look at.
    Hertz m_band;
    std::int64_t m_frameLength;
    std::int64_t m_next = 0;
    /// Since the last blow, or the last sign of a fault.
    std::deque<Frame> m_frames;
    std::map<InputFault, int> m_signs;
    std::map<InputFault, bool> m_told;
    std::vector<InputFault> m_found;
};

} // namespace railsback
