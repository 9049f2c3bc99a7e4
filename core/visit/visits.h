#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// Which visit something goes into, and how a visit begins and ends.

/// The day on which something is heard. No rule reads a clock.
struct Day {
    QDate date;
    /// A visit of another day that the user has chosen to continue.
    QUuid continued;
};

/// Whether what is heard on that day may go into this visit.
[[nodiscard]] bool isOpen(const Visit& visit, const Day& day);

/// The one rule for where sound goes. It stays in the current visit if that is open, and otherwise goes to that
/// day's visit, which is begun if need be. Returns the date of the visit that it left, if that holds anything.
std::optional<QDate> chooseVisit(Project& project, const Day& day);
/// Whether the visit tuned the piano and is over, so that its targets and measurements should stay as they are.
[[nodiscard]] bool isFinished(const Visit& visit, const Day& day);
/// Like chooseVisit(), but the current tuning's settings go along, and the visit that is left gets back the
/// tunings that it had as `untouched`.
void moveSettingsToVisitOf(Project& project, const Day& day, const Visit& untouched);
/// Whether the user must say where imported recordings belong. A few files on the same day are retakes; a whole
/// folder on top of a recorded piano is most likely another visit or another piano.
[[nodiscard]] bool mustAskWhereImportGoes(const Visit& visit, const Day& day, bool isFolder);

/// The newest visit up to that date, or else the oldest. One whose strings are doubted is passed over.
[[nodiscard]] const Visit& lastVisitOf(const Project& project, QDate date);
/// A visit with the last one's strings, tunings, usual pitch and technician, but none of its pitches.
[[nodiscard]] Visit visitAfter(const Visit& last, QDate date);
/// Makes it the current one. It takes the place of a last visit at which nothing was heard or written down.
void addVisit(Project& project, Visit added);
/// Adds the visit that follows the last one.
void beginVisit(Project& project, QDate date, const QString& name = {});
/// The current visit stays so, unless it is this one. A project that loses its only visit gets an empty one.
void removeVisit(Project& project, const QUuid& id);
/// The indices of the visits, oldest first.
[[nodiscard]] QList<int> visitsByDate(const Project& project);

} // namespace railsback
