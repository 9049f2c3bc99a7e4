#pragma once

#include "app/command.h"
#include "core/store/project_file.h"

#include <QPageSize>

namespace railsback {

[[nodiscard]] Option paperOption();
[[nodiscard]] QPageSize::PageSizeId paperOf(const Call& call);

[[nodiscard]] Option noteNamesOption();
void applyNoteNames(const Call& call);

[[nodiscard]] Options instrumentOptions();
void applyInstrumentOptions(const Call& call, Project& project);

/// Aborts if it cannot be opened. The caller prints its warnings.
[[nodiscard]] ProjectFile openProject(const QString& path);

/// The options that loadInputs() reads, including instrumentOptions().
[[nodiscard]] Options inputOptions();

/// Applies --visit, --tuning and --measure-again.
void applyVisitOptions(const Call& call, Project& project);

/// Reads the inputs into a project's current visit. Prints the warnings, and aborts if there is no
/// usable note. `instrument` is assumed unless a project among the inputs has its own.
[[nodiscard]] Project loadInputs(const Call& call, const QStringList& paths, const Instrument& instrument = {});

} // namespace railsback
