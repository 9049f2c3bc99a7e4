#pragma once

#include "core/live/blow_follower.h"
#include "core/live/reading.h"
#include "core/live/resting_pitch.h"

#include <deque>

namespace railsback {

/// Joins the blows on one key into one figure. A blow's age is the time since it fell. Its first tenths of a
/// second read a little off, by the same amount at each blow, so a young blow is compared with the last one at
/// the same age.
class BlowSeries {
public:
    explicit BlowSeries(Key key);

    /// `level` is that of the blow's attack.
    void beginBlow(Decibels level);
    /// Adds what the newest blow reads at this age.
    void add(Seconds age, const BlowPitch& pitch);
    /// Discards the newest blow, because it was not of this key alone.
    void dropBlow();
    /// The figure has left the display, and the next blow begins a new one. The marks stay.
    void endFigure();

    [[nodiscard]] std::optional<Cents> figure() const { return m_figure; }
    /// That of the newest blow.
    [[nodiscard]] Cents restingPitch() const { return m_resting.pitch(); }
    /// From this age on, a blow's reading is no longer corrected by the last blow's at the same age.
    [[nodiscard]] Seconds settledAge() const { return m_settledAge; }
    /// Whether enough has sounded for the figure to be kept, the lever is still, and the figure has not strayed
    /// from
    /// the resting pitch.
    [[nodiscard]] bool isSteady() const { return m_steady; }
    [[nodiscard]] std::vector<BlowMark> marks() const;
    /// How far the key has dropped under test blows. Empty unless the newest blows follow test blows.
    [[nodiscard]] std::optional<Cents> fall() const { return m_fall; }

private:
    struct Moment {
        Seconds age;
        Cents pitch;
        Cents spread;
    };
    struct ReadBlow {
        Decibels level;
        bool hard = false;
        /// Where the blow before left the string.
        std::optional<Cents> figureBefore;
        /// Its own reading at each age, ascending.
        std::vector<Moment> readings;

        [[nodiscard]] Seconds length() const { return readings.back().age; }
        [[nodiscard]] const Moment& at(Seconds age) const;
        [[nodiscard]] Cents pitchAt(Seconds age) const { return at(age).pitch; }
    };

    /// How much the blows' pitches vary at random.
    [[nodiscard]] Cents scatter() const;
    void updateFigure(Seconds age, const BlowPitch& pitch);
    [[nodiscard]] std::optional<Cents> fallUpTo(const ReadBlow& blow) const;

    Key m_key;
    Seconds m_settledAge;
    RestingPitch m_resting;
    /// Oldest first. Only the newest can have no readings yet.
    std::deque<ReadBlow> m_blows;
    /// The last ordinary blow before the test blows, and how many blows have fallen since the last of those.
    std::optional<ReadBlow> m_beforeTest;
    int m_blowsSinceTest = 0;
    std::optional<Cents> m_fall;
    std::optional<Cents> m_figure;
    bool m_steady = false;
};

} // namespace railsback
