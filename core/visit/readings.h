#pragma once

#include "core/live/reading_keeper.h"
#include "core/tuning/chart.h"
#include "core/visit/visit.h"

namespace railsback {

/// What a pass keeps of the live display.

/// Logs a key's first and last figure in the pass under way. The first key of a pass fixes its targets;
/// `chart` holds them.
void keepReading(Visit& visit, const KeptReading& kept, const Chart& chart);
/// Logs a pass of which only the results are known, as from a file. A key counts as turned unless it was
/// heard at that pitch before.
void addPass(Visit& visit, const Pass& pass);
/// What the display's figure for that key is as an observation.
[[nodiscard]] Observation readingOf(Key key, Hertz pitch, int pass, Observation::Pin pin);

/// The note of a blow that the display read.
struct HeardBlow {
    Recording recording;
    /// It is the blow that brought the display to this key.
    bool isFirst = false;
    /// As LiveReading::blowTime.
    Seconds time;
};

/// A recording is worth keeping only if it is flawless, and its key has none as good.
[[nodiscard]] bool isWorthKeeping(const Visit& visit, const Recording& recording);
/// Notes the blow's inharmonicity with its key's reading, and keeps its recording if that is worth it. No
/// target moves.
void keepBlow(Visit& visit, const HeardBlow& blow);

} // namespace railsback
