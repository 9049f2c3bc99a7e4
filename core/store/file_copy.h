#pragma once

#include "core/disk/draft.h"
#include "core/store/database.h"

namespace railsback {

/// Copies byte for byte, while no other program can write to it. Throws a ProjectError.
void copyProjectFile(const QString& path, disk::Draft& copy);

/// False if either cannot be read.
[[nodiscard]] bool haveSameBytes(const QString& one, const QString& other);

/// Puts a finished draft of a project in place, and removes any journal of the file that was there. Throws a
/// ProjectError.
void putProjectInPlace(disk::Draft& draft, const QString& path, disk::Draft::Existing existing);
/// "NAME (remark).piano" in the same folder.
[[nodiscard]] QString pathBeside(const QString& path, const QString& remark);
/// The same, with a number if that exists.
[[nodiscard]] QString freePathBeside(const QString& path, const QString& remark);

/// Throws a ProjectError if the file at `path` is a project with a recording, a sound or a reading that `copy`
/// lacks, or if that cannot be told.
void requireNothingLostByReplacing(const QString& path, const QString& copy);

} // namespace railsback
