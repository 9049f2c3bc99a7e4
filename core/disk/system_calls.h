#pragma once

#include "core/disk/access.h"

/// What Qt does not offer for files, and each system does in its own way.
namespace railsback::disk {

/// Opens a file that must not exist yet, for writing. At no moment does it allow more than `most`.
[[nodiscard]] bool createNew(QFile& file, Access most);

/// Waits until the file's bytes are on the disk.
[[nodiscard]] bool sync(QFile& file);
/// Makes a new name in that file's folder survive a power cut. Some file systems cannot, and do not say so.
void syncFolderOf(const QString& path);

/// Gives a file the name of another, which is thereby removed, even if it is open. After a failure
/// qt_error_string() gives the cause.
[[nodiscard]] bool renameOver(const QString& path, const QString& newPath);

/// Whether that name still leads to the open file.
[[nodiscard]] bool isAt(const QFile& file, const QString& path);

/// Unlike one that Qt has opened, the file can be renamed or removed meanwhile, on Windows too. After a failure
/// qt_error_string() gives the cause. This also opens a name that is not UTF-8.
[[nodiscard]] bool openForReading(QFile& file, const QString& path, QIODevice::OpenMode buffering = {});

/// The open file's path, or another name for it where Qt cannot pass that on.
[[nodiscard]] QString nameForOtherPrograms(const QFile& file, const QString& path);

} // namespace railsback::disk
