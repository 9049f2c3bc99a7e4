#pragma once

#include "app/command.h"
#include "core/project/project_file.h"

#include <QPageSize>

namespace railsback {

[[nodiscard]] QCommandLineOption paperOption();
[[nodiscard]] QPageSize::PageSizeId paperOf(const Call& call);

[[nodiscard]] QCommandLineOption noteNamesOption();
void applyNoteNames(const Call& call);

[[nodiscard]] QList<QCommandLineOption> instrumentOptions();
void applyInstrumentOptions(const Call& call, Project& project);

/// Aborts if it cannot be opened. Its warnings are still to be taken.
[[nodiscard]] ProjectFile openProject(const QString& path);

/// The options that loadInputs() reads, those of the instrument among them.
[[nodiscard]] QList<QCommandLineOption> inputOptions();

/// Goes to the session and the tuning that the call names, and measures the takes again if it asks for that.
void applySessionOptions(const Call& call, Project& project);

/// What INPUT operands hold, as a project's current session. Prints the warnings, and aborts if there is no
/// usable note. `instrument` is assumed unless a project among the inputs has its own.
[[nodiscard]] Project loadInputs(const Call& call, const QStringList& paths, const Instrument& instrument = {});

} // namespace railsback
