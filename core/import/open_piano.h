#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// A project, an .ept file or a CSV chart: a file that holds a whole piano, as against a recording.
[[nodiscard]] bool holdsPiano(const QString& path);

/// For reading only. The error and the warnings name the file.
[[nodiscard]] Result<Project> readPiano(const QString& path, QStringList& warnings);

} // namespace railsback
