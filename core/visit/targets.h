#pragma once

#include "core/project/session.h"

namespace railsback {

/// All that a session knows of the strings, and where it found them.
[[nodiscard]] Scale scaleOf(const Instrument& instrument, const Session& session);
/// The scale that the targets are made from: `known` as it was when the pass under way began.
[[nodiscard]] Scale aimedScaleOf(const Instrument& instrument, const Session& session, const Scale& known);
/// Brings a scale's pitches as found up to date. It is quick.
void notePitchesFound(Scale& scale, const Session& session);

/// The targets of the session's current tuning, beside the keys as found and as left. It is quick.
[[nodiscard]] Chart chartOf(const Session& session, const Scale& known, const Scale& aimed, const Curve& curve);

/// Whether there are keys enough for a curve that is better than the typical one.
[[nodiscard]] bool knowsEnoughForACurve(const Scale& scale);

} // namespace railsback
