#include "core/recognise/key_chooser.h"

#include <algorithm>

namespace railsback {

namespace {

/// A string is still taken for a key this far outside the range from the key's last pitch to its target.
constexpr Cents keyReach{150};
/// A key is likelier to be where it was last heard than on its way to its target, or at it.
constexpr Cents onItsWayPenalty{15};
constexpr Cents atTargetPenalty{30};
/// While the display follows one key only, a neighbour that stands this near to that key's target must not pass
/// for it.
constexpr Cents nearTarget{25};
constexpr int longestStep = 2;

Cents distanceFrom(const Aim& aim, Hertz pitch) {
    return abs(interval(
        std::clamp(pitch, std::min(aim.expected, aim.target), std::max(aim.expected, aim.target)), pitch));
}

} // namespace

Key KeyChooser::nearestTo(Hertz pitch, const Aims& aims) const {
    // The key being tuned may be anywhere on its way to the target; the others are where they were left.
    return std::ranges::min(aims.compass().keys(), std::less{}, [&](Key each) {
        return std::min(abs(interval(aims[each].expected, pitch)),
                        each == key ? distanceFrom(aims[each], pitch) + onItsWayPenalty
                                    : abs(interval(aims[each].target, pitch)) + atTargetPenalty);
    });
}

std::optional<Key> KeyChooser::accepted(Hertz pitch, const Aims& aims) const {
    const Key nearest = nearestTo(pitch, aims);
    if (following == Following::ThisKeyOnly) {
        const bool own = aims.compass().contains(key) && distanceFrom(aims[key], pitch) < keyReach &&
                         (nearest == key || abs(interval(aims[key].target, pitch)) > nearTarget);
        return own ? std::optional(key) : std::nullopt;
    }
    const bool reachable = following == Following::AnyKey || std::abs(nearest - key) <= longestStep;
    return reachable && distanceFrom(aims[nearest], pitch) < keyReach ? std::optional(nearest) : std::nullopt;
}

} // namespace railsback
