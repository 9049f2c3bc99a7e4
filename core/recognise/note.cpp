#include "core/recognise/note.h"

#include "core/base/statistics.h"
#include "core/measure/measure.h"

namespace railsback {

namespace {

/// A note's quality is one of these two bases, plus up to `mostMerit` for its length and its signal-to-noise
/// ratio. So any flawless note ranks above any flawed one.
constexpr double leastFlawless = 0.55;
constexpr double leastFlawed = 0.05;
constexpr double mostMerit = 0.44;
/// The signal-to-noise ratio earns merit from just above the level that is refused, up to where noise no longer
/// matters.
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
