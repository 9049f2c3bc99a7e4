#pragma once

#include "core/live/tracker.h"
#include "core/visit/recorder.h"

namespace railsback {

/// Runs the tracker for the display, and beside it the recorder for whole notes, on one clock.
class Listener {
public:
    struct Heard {
        std::vector<LiveReading> readings;
        /// They have no keys yet.
        std::vector<Recording> recordings;
    };

    Listener(Hertz rate, Aims aims) : m_tracker(rate, std::move(aims)) {}

    [[nodiscard]] Tracker& tracker() { return m_tracker; }
    [[nodiscard]] Heard feed(const InputBlock& block);
    /// The recording of the note that still sounds.
    [[nodiscard]] std::vector<Recording> finish();
    /// Forgets that note, as while the speaker sounds.
    void interrupt();

private:
    [[nodiscard]] std::vector<Recording> onTheTrackersClock(std::vector<Recording> recordings) const;

    Tracker m_tracker;
    std::optional<Recorder> m_recorder;
    Seconds m_elapsed;
    Seconds m_recorderStart;
};

} // namespace railsback
