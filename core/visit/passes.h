#pragma once

#include "core/live/reading_keeper.h"
#include "core/visit/visit.h"

/// The rules of a tuning pass.
namespace railsback {

/// The kind of the pass under way, or of the pass that the next key will begin.
[[nodiscard]] Pass::Kind passKindOf(const Visit& visit);

/// Whether it is worth breaking off for a rough pass. Far into a fine one it is too late.
[[nodiscard]] bool callsForARoughPass(const Visit& visit, const PitchAdvice& advice);
/// Keeps the pass under way and begins another, with targets from all that is known by now. A rough pass aims
/// above them, unless `chart` shows that the piano is too far off pitch for that.
void beginPass(Visit& visit, Pass::Kind kind, const Chart& chart);
/// Whether keys have been measured that the targets do not rest on yet.
[[nodiscard]] bool hasNewerTargets(const Visit& visit);
/// Lets those keys into the targets of the pass under way. Its overpull stays as it was planned.
void updateTargets(Visit& visit);

/// Keeps a key's result in the pass under way, and its first figure as found if no pin had been turned. The
/// first result of a pass fixes its targets; `chart` holds them.
void keepReading(Visit& visit, const KeptReading& kept, const Chart& chart);

/// A recording that was made while tuning.
struct TuningRecording {
    Recording recording;
    /// The recording is of the blow that brought the display to this key.
    bool firstBlow = false;
};

/// A recording is worth keeping only if it is flawless, and its key has none as good.
[[nodiscard]] bool isWorthKeeping(const Visit& visit, const Recording& recording);
/// Adds the recording without moving the targets.
void keepRecording(Visit& visit, const TuningRecording& heard);

/// The concert pitch at which the piano stands, to a tenth of a hertz. Empty before a key is heard.
[[nodiscard]] std::optional<Hertz> pitchWhereItStands(const Visit& visit);

} // namespace railsback
