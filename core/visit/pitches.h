#pragma once

#include "core/compare/comparison.h"
#include "core/visit/visit.h"

namespace railsback {

/// All that follows from a visit's log: where it found the keys, where they stand, and where it left them.

/// Keys this near each other are tuned together, and pull each other out of tune.
inline constexpr int neighbourhood = 6;
/// One or two keys are a trial. They move no others, and do not speak for the piano.
inline constexpr int fewestKeysOfARaise = 3;

/// Each key's best observation from before its tuning pin may have been turned.
[[nodiscard]] std::map<Key, HeardPitch> pitchesFound(const Visit& visit);
/// The keys of pitchesFound() that were played alone. Music is too rough a measure to tell by it whether a pin
/// was turned.
[[nodiscard]] std::map<Key, HeardPitch> pitchesFoundAlone(const Visit& visit);

/// Each key's latest observation, unless a pitch raise has moved its neighbours since.
[[nodiscard]] std::map<Key, Observation> lastObservations(const Visit& visit);
/// The pitches of lastObservations(), for the keys that the display has read.
[[nodiscard]] Readings pitchesLeft(const Visit& visit);
/// Whether a key was last heard as a rough pass left it, so that it has settled since.
[[nodiscard]] bool isLeftRough(const Visit& visit, Key key);

/// Where the keys stand now. One that a rough pass has pulled is expected to lose its overpull, until a
/// neighbour is heard again and shows better.
[[nodiscard]] Readings pitchesStanding(const Visit& visit);
/// Where the keys stood before the pass under way came to them.
[[nodiscard]] Readings pitchesBeforeThisPass(const Visit& visit);

/// Each pass, with the keys that the display read in it.
[[nodiscard]] QList<Pass> passesOf(const Visit& visit);
/// The readings of the pass under way.
[[nodiscard]] Readings lastReadings(const Visit& visit);

/// Brings a scale's pitches as found up to date. It is quick.
void notePitchesFound(Scale& scale, const Visit& visit);
/// The visit for a comparison, with these strings.
[[nodiscard]] ComparedVisit compared(const Visit& visit, Scale strings);

} // namespace railsback
