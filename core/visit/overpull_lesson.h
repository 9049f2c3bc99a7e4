#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// What keys that were pulled, and heard again later, show of how far this piano falls back.
struct OverpullLesson {
    /// The visit's rules, with the percentages that would have left those keys on their targets.
    OverpullRules rules;
    int keys = 0;
    /// Medians over those keys: how far they moved back, and how far the present percentages expect.
    Cents fall;
    Cents expectedFall;
    bool isOfLowering = false;
};

/// From the visit's last rough pass. Empty unless enough keys agree that the percentages are plainly wrong.
[[nodiscard]] std::optional<OverpullLesson> overpullLessonOf(const Visit& visit,
                                                             const InharmonicityModel& strings);
/// Takes over its percentages, for the keys that are still to be pulled and for later visits.
void learnOverpull(Visit& visit, const OverpullLesson& lesson);

} // namespace railsback
