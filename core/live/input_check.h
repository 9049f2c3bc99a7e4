#pragma once

#include "core/dsp/sample_history.h"
#include "core/dsp/spectrum.h"

#include <deque>
#include <map>

namespace railsback {

/// Processing that a device or the system applies because it expects speech.
enum class InputFault { NothingAbove4kHz, NothingAbove8kHz, NoiseSuppression, AutomaticGain };

/// Finds these faults in the sound itself, since no sound system reports them. It watches the hiss between a
/// piano's partials, which without processing is steady and fills the whole spectrum.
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

    void analyseFrame(const Spectrum& spectrum);
    void checkBandwidth(const Spectrum& spectrum);
    [[nodiscard]] bool hissHasClimbed() const;
    [[nodiscard]] bool noteHasCollapsed() const;
    void countSign(InputFault fault, int needed);
    [[nodiscard]] std::size_t framesIn(Seconds time) const;

    SampleHistory m_history;
    /// The highest frequency at which there is sound to analyse.
    Hertz m_bandwidth;
    std::int64_t m_frameLength;
    std::int64_t m_next = 0;
    /// The frames since the last blow, or since the last sign of a fault.
    std::deque<Frame> m_frames;
    std::map<InputFault, int> m_signs;
    std::map<InputFault, bool> m_reported;
    std::vector<InputFault> m_found;
};

} // namespace railsback
