#pragma once

#include "core/live/tracker.h"
#include "core/visit/readings.h"

namespace railsback {

/// Listens to a piano that is being tuned, from any source of sound. It finds each blow once, and gives the
/// display its readings and the visit its recording of that blow.
class Listener {
public:
    struct Heard {
        std::vector<LiveReading> readings;
        /// The notes that ended, each of one key alone.
        std::vector<HeardBlow> blows;
    };

    Listener(Hertz rate, Aims aims);

    [[nodiscard]] Tracker& tracker() { return m_tracker; }
    [[nodiscard]] Heard feed(const InputBlock& block);
    /// Ends the note that still sounds.
    [[nodiscard]] Heard finish();
    /// Forgets that note, as while the speaker sounds.
    void interrupt();

private:
    struct Sounding {
        /// The blow's first reading.
        LiveReading first;
        bool isFirstOnItsKey = false;
        Seconds lastHeard;
    };

    void follow(const LiveReading& reading, Heard& heard);
    void endNote(Seconds end, Heard& heard);

    Tracker m_tracker;
    SampleHistory m_history;
    std::optional<Sounding> m_note;
    int m_lastBlow = 0;
    std::optional<Key> m_lastKey;
};

} // namespace railsback
