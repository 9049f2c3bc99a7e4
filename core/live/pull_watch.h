#pragma once

#include "core/live/aims.h"
#include "core/live/reading.h"

namespace railsback {

/// Warns of the two ways in which a pitch raise breaks a string: a pull that goes on past the aim, and a pull
/// on another string than the one that is heard.
class PullWatch {
public:
    /// To be called for each figure. `beforePull` is where its key stood before it was pulled, and `expected`
    /// is as in its Aim.
    [[nodiscard]] LiveReading::Warning warningFor(const LiveReading& reading, Hertz beforePull, Hertz expected);

private:
    [[nodiscard]] bool hasStoodStill(const LiveReading& reading);

    /// The reading since which the string that is to be pulled has not moved, and that string's offset.
    struct Rest {
        Key key;
        Seconds time;
        int blow = 0;
        Cents offset;
    };

    std::optional<Rest> m_rest;
    Seconds m_lastBlow;
    std::optional<Key> m_stopped;
};

} // namespace railsback
