#pragma once

#include <QFile>

#include <filesystem>

/// What Qt does not offer for files, and each system does in its own way.
namespace railsback::disk {

/// Waits until the file's bytes are on the disk.
[[nodiscard]] bool sync(QFile& file);
/// Makes a new name in that file's folder survive a power cut. Some file systems cannot, and do not say so.
void syncFolderOf(const QString& path);

/// Marks an open file as in use, until it is closed or its process dies. False if another has marked it.
[[nodiscard]] bool claim(const QFile& file);

/// Whether that name still leads to the open file.
[[nodiscard]] bool isAt(const QFile& file, const QString& path);

/// Also opens a name that is not UTF-8. Afterwards `errno` holds the cause of a failure.
[[nodiscard]] bool openForReading(QFile& file, const std::filesystem::path& path);
/// A name under which another program can open that file, for one whose own name Qt cannot pass on.
[[nodiscard]] QString aliasOf(const QFile& file);

} // namespace railsback::disk
