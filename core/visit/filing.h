#pragma once

#include "core/visit/admission.h"
#include "core/visit/key_results.h"
#include "core/visit/visits.h"

namespace railsback {

/// The three ways in which sound comes into a project, for the window and the commands alike. Each goes to the
/// visit that chooseVisit() names.

/// A note from the microphone. The project stays as it is unless the note is kept.
[[nodiscard]] Admission fileNote(Project& project, const Recording& note, Retake retake, const Day& day);

/// Recordings that have their keys already, from files or from music. They take the place of `replaced`.
/// Returns whether music has begun a visit of its own.
bool fileRecordings(Project& project, const QList<Recording>& recordings, const Day& day,
                    const QList<QUuid>& replaced = {});

/// What the live display heard, while it aimed at the targets of `chart`.
/// Returns by how many semitones the strings of an earlier visit have had the keys named anew.
int fileResults(Project& project, const KeyResults& results, const Chart& chart, const Day& day);

} // namespace railsback
