#pragma once

#include "core/store/project_file.h"

namespace railsback::test {

/// A second of a demo piano's A4, and a new recording of any key with that sound.
[[nodiscard]] const Sound& soundOfEveryRecording();
[[nodiscard]] Recording recordingOf(int midi);
[[nodiscard]] Project projectWithKeys(const QList<int>& keys);

[[nodiscard]] Project projectIn(const QString& path);
/// Of all its visits, ascending. A recording whose sound is missing or wrong counts as minus its key.
[[nodiscard]] QList<int> soundKeysIn(const QString& path);
/// Also those in sub-folders, by name.
[[nodiscard]] QStringList filesIn(const QString& folder);
/// As a sync client does: by renaming another file.
void replaceFile(const QString& path, const QByteArray& bytes);

} // namespace railsback::test
