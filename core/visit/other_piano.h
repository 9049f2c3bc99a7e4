#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// Noticing that the wrong piano's file is open, and putting that right.

/// Doubts the visit's strings if those that it heard are unlike those that the piano had before, and otherwise
/// ends the doubt. It leaves strings that the user has confirmed.
void judgeStrings(Visit& visit);
/// The user says that it is this piano. The targets follow.
void confirmStrings(Visit& visit);

/// Adds a visit that was made from recordings alone. If their strings are not this piano's, the visit gets the
/// piano's own beside them, and is doubted.
void addRecordedVisit(Project& project, const Visit& recorded);

/// Takes the current visit out of the project, with only what it heard itself. Where both pianos were heard in
/// one visit, the first one's part stays.
[[nodiscard]] Visit takeOutVisit(Project& project);
/// Adds such a visit to the piano that it is of, with that piano's strings and settings.
void adoptVisit(Project& project, const Visit& moved);

} // namespace railsback
