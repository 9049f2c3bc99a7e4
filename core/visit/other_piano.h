#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// Noticing that the wrong piano's file is open, and putting that right.

/// Doubts the visit's strings if those that it heard are unlike those that the piano had before, or if keys
/// have had two kinds of strings within it. Hearing more never ends a doubt.
void judgeStrings(Visit& visit);
/// The same after the user has removed something, which may end the doubt.
void judgeStringsAnew(Visit& visit);
/// The user says that it is this piano. The targets follow.
void confirmStrings(Visit& visit);

/// Saves a visit that was made elsewhere, in place of the project's own version of it if there is one. If a new
/// one's strings are not this piano's, it gets the piano's own beside them, and is doubted.
void addRecordedVisit(Project& project, const Visit& recorded);

/// Takes the current visit out of the project, with only what it heard itself. Where both pianos were heard in
/// one visit, this piano's part stays.
[[nodiscard]] Visit takeOutVisit(Project& project);
/// Adds such a visit to the piano that it is of, with that piano's strings and settings.
void adoptVisit(Project& project, const Visit& moved);

} // namespace railsback
