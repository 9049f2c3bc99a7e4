#pragma once

#include "core/visit/passes.h"

#include <deque>

namespace railsback {

/// Follows the live display and the recorder beside it, and collects what a pass keeps of them.
class TuningLog {
public:
    void add(const LiveReading& reading);
    /// Names a recording after the blow that the display read, and returns it so. Empty if that blow was not of
    /// one key. The recording's start is on the readings' clock.
    std::optional<Recording> add(Recording recording);
    /// Closes the entry of the key that is still on the display. Nothing more is kept of the blow that sounds.
    void finish();
    /// Forgets what is due.
    void discard();

    /// The key of the next thing to be kept; empty if there is nothing to keep yet.
    [[nodiscard]] std::optional<Key> dueKey(const Visit& visit);
    /// Keeps what is due in the visit, whose targets `chart` holds.
    void writeTo(Visit& visit, const Chart& chart);

private:
    struct ReadBlow {
        int number = 0;
        /// When it was first shown.
        Seconds time;
        Key key;
        Hertz firstPartial;
        /// From its aim.
        Cents offset;
        bool twoKeys = false;
        bool firstOnItsKey = false;
    };

    void noteBlow(const LiveReading& reading);
    void close(const std::optional<KeptReading>& kept);

    ReadingKeeper m_keeper;
    std::deque<ReadBlow> m_blows;
    std::optional<int> m_closedBlow;
    std::vector<KeptReading> m_dueReadings;
    std::vector<TuningRecording> m_dueRecordings;
    /// A recording waits for its key's reading, which tells whether a pin was turned.
    std::vector<TuningRecording> m_waitingRecordings;
};

} // namespace railsback
