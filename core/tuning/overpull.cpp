#include "core/tuning/overpull.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// Where the break is not known it is taken to be high, which errs towards less tension.
constexpr Key usualLastWound{50};
/// The percentage passes from plain wire's to the treble's over this many keys.
constexpr int keysIntoTheTreble = 6;
/// The median of this many keys outvotes two slipped strings. They lie within an octave.
constexpr std::size_t keysOfARegion = 5;
constexpr int reachOfARegion = 12;

} // namespace

OverpullPlan::OverpullPlan(const OverpullRules& rules, const InharmonicityModel& strings)
    : m_rules(strings.kind.isHarpsichord() ? noOverpull : rules),
      m_lastWound(strings.noWoundStrings ? std::nullopt
                                         : std::optional(strings.lastWoundKey.value_or(usualLastWound))) {}

double OverpullPlan::percentOf(Key key) const {
    return isWound(key) ? m_rules.woundPercent
                        : std::lerp(m_rules.plainPercent, m_rules.treblePercent,
                                    ramp(key.midi, keys::C6.midi - keysIntoTheTreble, keys::C6.midi));
}

Cents OverpullPlan::overpullFor(Key key, Cents flatness) const {
    return std::clamp(flatness * ((flatness > Cents{} ? percentOf(key) : m_rules.loweringPercent) / 100),
                      -capOf(key), capOf(key));
}

Cents OverpullPlan::keptOverpull(Key key, Cents overpull) const {
    return overpullFor(key, overpull) == Cents{} ? Cents{} : std::clamp(overpull, -capOf(key), capOf(key));
}

Cents flatnessAt(Key key, const std::map<Key, Cents>& firstBlows, std::optional<Cents> earlier) {
    std::vector<std::pair<Key, Cents>> near(firstBlows.lower_bound(key - reachOfARegion),
                                            firstBlows.upper_bound(key + reachOfARegion));
    std::ranges::stable_sort(near, std::less{}, [key](const auto& each) { return std::abs(each.first - key); });
    near.resize(std::min(near.size(), keysOfARegion));
    std::vector<Cents> votes;
    std::ranges::transform(near, std::back_inserter(votes), &std::pair<Key, Cents>::second);
    // A tie goes to the side of what was known before, or else of less overpull.
    if (votes.size() % 2 == 0 || votes.size() == 1) {
        votes.push_back(earlier.value_or(Cents{}));
    }
    if (votes.size() % 2 == 0) {
        votes.emplace_back();
    }
    return median(votes);
}

} // namespace railsback
