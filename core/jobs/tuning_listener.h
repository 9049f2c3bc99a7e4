#pragma once

#include "core/jobs/recorder.h"
#include "core/live/tracker.h"

namespace railsback {

/// Runs the tracker for the display, and beside it the recorder for whole notes, on one clock.
class TuningListener {
public:
    struct Heard {
        std::vector<LiveReading> readings;
        /// They have no keys yet.
        std::vector<Take> takes;
    };

    TuningListener(Hertz rate, Aims aims) : m_tracker(rate, std::move(aims)) {}

    [[nodiscard]] Tracker& tracker() { return m_tracker; }
    [[nodiscard]] Heard feed(const InputBlock& block);
    /// The take of the note that still sounds.
    [[nodiscard]] std::vector<Take> finish();
    /// Forgets that note, as while the speaker sounds.
    void interrupt();

private:
    [[nodiscard]] std::vector<Take> onTheTrackersClock(std::vector<Take> takes) const;

    Tracker m_tracker;
    std::optional<Recorder> m_recorder;
    Seconds m_elapsed;
    Seconds m_recorderStart;
};

} // namespace railsback
