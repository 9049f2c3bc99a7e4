#include "core/recognise/note.h"

#include "core/base/statistics.h"
#include "core/measure/measure.h"

namespace railsback {

namespace {

/// A flawless note starts above the best flawed one, and length and clearance share the rest.
constexpr double leastFlawless = 0.55;
constexpr double leastFlawed = 0.05;
constexpr double mostMerit = 0.44;
/// From just above what is refused, to where noise no longer matters.
constexpr Decibels poorClearance{20};
constexpr Decibels ampleClearance{60};

} // namespace

double Note::quality() const {
    if (!isUsable()) {
        return 0;
    }
    const double length = ramp(duration / measuringTime(measurement.firstPartial), 0, 1);
    const double clearance = ramp(measurement.clearance.value, poorClearance.value, ampleClearance.value);
    return (flaw == Flaw::None ? leastFlawless : leastFlawed) + mostMerit * (length + clearance) / 2;
}

} // namespace railsback
