#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// Whether anything was recorded or read at this visit itself.
[[nodiscard]] bool hasHeardKeys(const Visit& visit);
/// The newest visit by its date.
[[nodiscard]] const Visit& lastVisitOf(const Project& project);
/// Whether keys played today would end up in the records of another day.
[[nodiscard]] bool isOfAnotherDay(const Visit& visit);

/// The one way to begin a visit. Today's visit becomes the current one, with the last visit's strings,
/// tunings, concert pitch, temperament and technician, but none of its pitches. It takes the place of a last
/// visit at which nothing was heard or written down.
void beginVisit(Project& project, const QString& name = {});
/// Goes to today's visit, and begins it if there is none.
void goToTodaysVisit(Project& project);
/// The same, but the current tuning's settings go along, and the visit that is left gets back the tunings
/// that it had as `untouched`.
void moveSettingsToTodaysVisit(Project& project, const Visit& untouched);

} // namespace railsback
