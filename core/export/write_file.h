#pragma once

#include "core/audio/sound_file.h"
#include "core/base/result.h"

#include <QByteArray>
#include <QList>

namespace railsback {

/// All or nothing: after a failure, an older file of that name is as it was. It never replaces a project.
[[nodiscard]] Result<> writeFile(const QString& path, const QByteArray& bytes);
/// Files that belong together: none is replaced until all have been written.
[[nodiscard]] Result<> writeFiles(const QList<std::pair<QString, QByteArray>>& files);

/// Fails if a file of that name holds anything but sound that Railsback wrote.
[[nodiscard]] Result<> mayWriteSoundTo(const QString& path);

/// All or nothing, like writeFile(), and only where mayWriteSoundTo() allows it.
[[nodiscard]] Result<> writeSoundFile(const QString& path, const SoundStream& sound, SoundFormat format,
                                      SoundTag tag);

} // namespace railsback
