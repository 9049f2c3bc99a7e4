#pragma once

#include "app/command.h"
#include "core/store/project_file.h"
#include "core/visit/visits.h"

#include <QPageSize>

namespace railsback {

[[nodiscard]] Option paperOption();
[[nodiscard]] QPageSize::PageSizeId paperOf(const Call& call);

[[nodiscard]] Options instrumentOptions();
void applyInstrumentOptions(const Call& call, Project& project);

/// Aborts if it cannot be opened. The caller prints its warnings.
[[nodiscard]] ProjectFile openProject(const QString& path);

/// The options that loadInputs() reads, including instrumentOptions().
[[nodiscard]] Options inputOptions();

/// Applies --visit.
void goToNamedVisit(const Call& call, Project& project);
/// Applies --visit, --tuning and --measure-again.
void applyVisitOptions(const Call& call, Project& project);

/// For the commands that write a visit.
[[nodiscard]] Option dateOption();
/// The day of --date, or else today. The project's current visit is continued if --visit has named it.
[[nodiscard]] Day dayOf(const Call& call, const Project& project);
/// Says that the visit of that date was left as it is, if one was.
void tellOfLeftVisit(std::optional<QDate> left, const Project& project);
/// Warns if the current visit's strings seem another piano's, and says how to answer.
void warnOfAnotherPiano(const Project& project, const QString& path);

/// Recordings of several pianos can be listed, but make no chart.
enum class Mixtures { Refused, Allowed };

/// Reads the inputs into a project; recordings go into the visit of their day. Prints the warnings, and aborts
/// if there is no usable note. Unless a project is among the inputs, they are of the piano of `destination`.
[[nodiscard]] Project loadInputs(const Call& call, const QStringList& paths, const Project& destination = {},
                                 Mixtures mixtures = Mixtures::Refused);

/// The value of --found-a4.
[[nodiscard]] std::optional<Hertz> foundPitchOf(const Call& call);
/// Says which semitone was assumed, if nothing has settled it, and how to correct that.
void tellOfOpenSemitone(const Visit& visit);

[[nodiscard]] Option ownerOption();
void applyOwnerOption(const Call& call, Visit& visit);

} // namespace railsback
