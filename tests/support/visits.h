#pragma once

#include "core/tuning/chart.h"
#include "core/visit/visit.h"

#include <string_view>

namespace railsback::test {

/// Visits from exact figures, with no sound in between.

/// So many cents from where an ordinary piano at A440 has that key.
[[nodiscard]] Hertz pitchAt(Key key, double cents);
/// A demo piano's strings at that pitch, named by their sound.
[[nodiscard]] Recording recordingAt(Key key, double cents, Flaw flaw = Flaw::None,
                                    std::string_view piano = "upright");
/// The current visit's chart on the typical stretch, so that a pitch from pitchAt() is that many cents from its
/// target.
[[nodiscard]] Chart typicalChartOf(const Project& project);

} // namespace railsback::test
