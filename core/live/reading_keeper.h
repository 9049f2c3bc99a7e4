#pragma once

#include "core/live/reading.h"

#include <deque>

namespace railsback {

struct KeptReading {
    Key key;
    Hertz firstPartial;
    /// What the display showed when it came to this key, before the lever moved it.
    Hertz firstShown;
    /// Only in a rough pass: the overpull that the display aimed with.
    std::optional<Cents> overpull;
};

/// Chooses the live reading that is kept as a key's result: the last blow's resting pitch, leaving out blows
/// that turned out to be of another key, or to include one. A key has a result only after a steady reading or a
/// second blow.
class ReadingKeeper {
public:
    /// Returns a key's result once the display has left that key.
    [[nodiscard]] std::optional<KeptReading> add(const LiveReading& reading);
    /// Returns the result of the key that is still on the display.
    [[nodiscard]] std::optional<KeptReading> finish();
    /// The key whose result is still to come.
    [[nodiscard]] std::optional<Key> pendingKey() const;

private:
    struct BlowResult {
        Seconds blowTime;
        KeptReading reading;
        bool isFarOff = false;
    };

    void beginBlow(Seconds time);

    void keep(const LiveReading& reading);

    int m_blow = 0;
    /// The key that was last read.
    std::optional<Key> m_key;
    /// That key has had a steady reading or a second blow.
    bool m_trusted = false;
    std::optional<Hertz> m_firstShown;
    /// LiveReading::keySince of the present result, and of the last one that was returned.
    std::optional<Seconds> m_since;
    std::optional<Seconds> m_keptSince;
    /// The result after each of that key's blows, oldest first.
    std::vector<BlowResult> m_results;
    /// The present blow's last figures, each with its time.
    std::deque<std::pair<Seconds, Hertz>> m_recent;
};

} // namespace railsback
