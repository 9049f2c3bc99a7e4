#pragma once

#include "core/tuning/chart.h"
#include "core/visit/visit.h"

namespace railsback {

/// The rules of a tuning pass.

/// The kind of the pass under way, or of the pass that the next key will begin.
[[nodiscard]] Pass::Kind passKindOf(const Visit& visit);
/// Whether it is worth breaking off for a rough pass. Far into a fine one it is too late.
[[nodiscard]] bool callsForARoughPass(const Visit& visit, const PitchAdvice& advice);

/// Keeps the pass under way and begins another, with targets from all that is known by now. A rough pass aims
/// above them, unless `chart` shows that the piano is too far off pitch for that.
void beginPass(Visit& visit, Pass::Kind kind, const Chart& chart);
/// To be called when a key has been read. A rough pass that began before the piano's pitch was known decides by
/// its first keys whether it has an overpull.
void reconsiderOverpull(Visit& visit, const Chart& chart);
/// Makes a check of the first pass again, if the pulls that made a fine pass of it have been removed.
void reopenFirstCheck(Visit& visit);
/// Whether the piano has been heard again since the last pull of the rough pass under way, so that its overpull
/// is out of date.
[[nodiscard]] bool isRoughPassOver(const Visit& visit);
/// The pass that a recorded stretch of tuning begins: a rough one for a pitch raise, and otherwise a fine one
/// after a rough one. Empty if it continues the pass under way.
[[nodiscard]] std::optional<Pass::Kind> passToBegin(const Visit& visit, bool isPitchRaise);

/// To be called when a key is heard. The first key of a pass fixes its targets.
void holdTargets(Visit& visit);
/// Whether keys have been measured that the targets do not rest on yet.
[[nodiscard]] bool hasNewerTargets(const Visit& visit);
/// Lets those keys into the targets of the pass under way.
void updateTargets(Visit& visit);

/// The concert pitch at which the piano stands, to a tenth of a hertz. Empty before a key is heard.
[[nodiscard]] std::optional<Hertz> pitchWhereItStands(const Visit& visit);
/// The same, if the piano could be tuned there instead of at the chart's concert pitch, and that is another.
[[nodiscard]] std::optional<Hertz> pitchWorthKeeping(const Visit& visit, const Chart& chart);
/// The concert pitch at which keys that have drifted together would be in tune.
[[nodiscard]] Hertz pitchAfter(const Drift& drift, const Chart& chart);
/// Changes the concert pitch for this visit alone.
void usePitchForThisVisit(Visit& visit, Hertz a4);
/// The same, and begins a fine pass there.
void tuneAt(Visit& visit, Hertz a4, const Chart& chart);

} // namespace railsback
