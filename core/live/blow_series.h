#pragma once

#include "core/live/blow_follower.h"
#include "core/live/reading.h"

#include <deque>

namespace railsback {

/// Joins the blows on one key into one figure. A blow's first tenths of a second read a little off, and alike
/// at each blow, so a young blow is compared with the last one at the same age.
class BlowSeries {
public:
    explicit BlowSeries(Key key);

    /// `level` is that of the blow's attack.
    void beginBlow(Decibels level);
    /// What the newest blow reads at this age.
    void add(Seconds age, const BlowPitch& pitch);
    /// Takes the newest blow back: it was not of this key alone.
    void dropBlow();
    /// The figure has left the display, and the next blow begins a new one. The marks stay.
    void endFigure();

    [[nodiscard]] std::optional<Cents> figure() const { return m_figure; }
    /// From this age on a blow speaks for itself.
    [[nodiscard]] Seconds settledAge() const { return m_settledAge; }
    /// The figure rests on enough sound, and the lever is still.
    [[nodiscard]] bool isSteady() const { return m_steady; }
    [[nodiscard]] std::vector<BlowMark> marks() const;
    /// Empty unless the newest blows follow test blows.
    [[nodiscard]] std::optional<Cents> fall() const;

private:
    struct ReadBlow {
        Decibels level;
        bool hard = false;
        /// The figure when it fell.
        std::optional<Cents> figureBefore;
        /// Its own reading at each age, ascending.
        std::vector<std::pair<Seconds, Cents>> course;

        [[nodiscard]] Seconds length() const { return course.back().first; }
        [[nodiscard]] Cents pitchAt(Seconds age) const;
    };

    [[nodiscard]] Cents scatter() const;

    Seconds m_settledAge;
    /// Only the newest can have an empty course.
    std::deque<ReadBlow> m_blows;
    /// The last ordinary blow before the test blows, and how many blows have fallen since the last of those.
    std::optional<ReadBlow> m_beforeTest;
    int m_blowsSinceTest = 0;
    std::optional<Cents> m_figure;
    bool m_steady = false;
};

} // namespace railsback
