#pragma once

#include "core/visit/recording.h"

#include <QStringList>

namespace railsback {

struct SortedFiles {
    /// Empty if the notes are of one piano; otherwise a line for each piano, which lists its files.
    QStringList pianos;
    QStringList remarks;
};

/// Notices when single notes that were brought together are of several pianos. They are in the order of their
/// files.
[[nodiscard]] SortedFiles sortFilesIntoPianos(const QList<Recording>& recordings);

/// The sentence that introduces those lines.
[[nodiscard]] QString aboutSeveralPianos(const QStringList& pianos);

} // namespace railsback
