#pragma once

#include "core/live/tracker.h"

/// Keys played as a tuner plays them, and what the live display makes of that.
namespace railsback::test {

/// From its blow on, without the silence before it, and peaking at 0.3.
[[nodiscard]] Sound fromTheBlow(Sound note);
[[nodiscard]] Sound bent(const Sound& note, Cents by);
/// As if its pin were turned from `start` on, for `time`.
[[nodiscard]] Sound pulled(const Sound& note, Cents by, Seconds start, Seconds time);
/// One string, from its blow on.
[[nodiscard]] Sound stringAt(Key key, Cents offset = {}, std::uint64_t seed = 1);

/// A quiet room, in which blows are placed one after the other.
class Performance {
public:
    /// Of quiet before the first blow.
    static constexpr Seconds lead{0.5};

    /// The next blow comes after `gap`. This one is damped just before that, unless it is `held`.
    Performance& strike(const Sound& note, Seconds gap, float gain = 1, bool held = false);

    [[nodiscard]] Seconds end() const { return m_end; }
    /// Up to where the next blow would come.
    [[nodiscard]] Sound sound() const;
    [[nodiscard]] std::vector<LiveReading> readings(const Aims& aims = equalAims(standardPitch),
                                                    const ReadingOptions& options = {}) const;

private:
    Sound m_notes;
    Seconds m_end = lead;
};

[[nodiscard]] const LiveReading& readingAt(const std::vector<LiveReading>& readings, Seconds time);
/// What would be stored as the keys' results.
[[nodiscard]] Readings keptFrom(const std::vector<LiveReading>& readings);

} // namespace railsback::test
