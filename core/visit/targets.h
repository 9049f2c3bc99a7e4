#pragma once

#include "core/live/aims.h"
#include "core/visit/visit.h"

namespace railsback {

/// All that a visit knows of the strings, and where it found them.
[[nodiscard]] Scale scaleOf(const Instrument& instrument, const Visit& visit);
/// The scale that the targets are made from: `known` as it was when the pass under way began.
[[nodiscard]] Scale aimedScaleOf(const Instrument& instrument, const Visit& visit, const Scale& known);

/// The targets of the visit's current tuning, beside the keys as found and as left. It is quick.
[[nodiscard]] Chart chartOf(const Visit& visit, const Scale& known, const Scale& aimed, const Curve& curve);

/// What the live display is to know of the visit, whose chart that is.
[[nodiscard]] Aims aimsOf(const Visit& visit, const Scale& aimed, const Chart& chart);

/// Whether there are keys enough for a curve that is better than the typical one.
[[nodiscard]] bool knowsEnoughForACurve(const Scale& scale);

} // namespace railsback
