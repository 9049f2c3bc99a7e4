#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// Adding recordings to a visit, and the user's corrections of what it holds.

[[nodiscard]] Observation observationOf(const Recording& recording, int pass, Observation::Pin pin);
/// The key's target on an ordinary piano at the visit's concert pitch.
[[nodiscard]] Hertz usualTargetOf(const Visit& visit, Key key);
/// The pin of a recording that is made now: Untouched until tuning has begun.
[[nodiscard]] Observation::Pin pinOfNewRecording(const Visit& visit, const Recording& recording);

/// To be called after any change of the recordings. Their observations follow them, or go with them.
void followRecordings(Visit& visit);

/// Adds recordings that have their keys already, as from an import.
void addRecordings(Visit& visit, const QList<Recording>& recordings);
void removeRecordings(Visit& visit, const QList<QUuid>& ids);
/// Gives a recording the key that the user says it is.
void reassignRecording(Visit& visit, const QUuid& id, Key key);
/// The keys are estimated instead of measured, or measured again.
void excludeKeys(Visit& visit, Compass keys, bool excluded);
/// Those of these recordings that the visit still has get their new measurements.
void replaceNotes(Visit& visit, const QList<Recording>& measuredAgain);

/// Removes all that this visit heard of the key. What an earlier visit measured of its strings stays.
void forgetKey(Visit& visit, Key key);
[[nodiscard]] bool hasHeard(const Visit& visit, Key key);

} // namespace railsback
