#pragma once

#include "core/scale/scale.h"

namespace railsback {

/// Tightening strings lowers their neighbours, so a flat piano is pulled past its targets. The shares assume
/// one pass from the bass up, finishing each unison on the way.
struct OverpullRules {
    double woundPercent = 12;
    double plainPercent = 25;
    /// From C6 up.
    double treblePercent = 33;
    double loweringPercent = 25;
    Cents woundCap{15};
    Cents plainCap{25};

    friend bool operator==(const OverpullRules&, const OverpullRules&) = default;
};

/// The highest percentage that can be set.
inline constexpr double mostOverpullPercent = 60;
/// For a rough pass that aims at the targets themselves.
inline constexpr OverpullRules noOverpull{0, 0, 0, 0};

/// The rules as they apply to one instrument.
class OverpullPlan {
public:
    /// A harpsichord gets no overpull: its wire stands near breaking at pitch, and the shares are those of a
    /// piano's frame.
    OverpullPlan(const OverpullRules& rules, const InharmonicityModel& strings);

    [[nodiscard]] const OverpullRules& rules() const { return m_rules; }
    [[nodiscard]] bool isWound(Key key) const { return m_lastWound && key <= *m_lastWound; }
    [[nodiscard]] double percentOf(Key key) const;
    [[nodiscard]] Cents capOf(Key key) const { return isWound(key) ? m_rules.woundCap : m_rules.plainCap; }
    [[nodiscard]] bool isCapped(Key key, Cents overpull) const {
        return overpull != Cents{} && abs(overpull) >= capOf(key);
    }
    /// For a key whose region stands so far below its targets.
    [[nodiscard]] Cents overpullFor(Key key, Cents flatness) const;
    /// The overpull that a key was pulled with stays, unless the user has since allowed less.
    [[nodiscard]] Cents keptOverpull(Key key, Cents overpull) const;

private:
    OverpullRules m_rules;
    std::optional<Key> m_lastWound;
};

/// How flat the region of a key is as the pass comes to it. `firstBlows` has the flatness of this key and of
/// others that the pass has read, each before its pull. `earlier` is the region's flatness from before, if it
/// is known. One slipped string does not count, and so neither does a key of whose region nothing is known.
[[nodiscard]] Cents flatnessAt(Key key, const std::map<Key, Cents>& firstBlows, std::optional<Cents> earlier);

} // namespace railsback
