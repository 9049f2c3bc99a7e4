#pragma once

#include "core/base/result.h"

#include <QDateTime>
#include <QList>

/// Copies of a project's file from before its latest visits, in a folder beside it.
namespace railsback::backups {

inline constexpr auto folderName = "Railsback backups";

struct Backup {
    QString path;
    QDateTime made;
};

/// The newest first.
[[nodiscard]] QList<Backup> of(const QString& project);

/// The error gives only the cause.
[[nodiscard]] Result<> make(const QString& project);
/// Whether SQLite finds all its pages in order.
[[nodiscard]] bool isSound(const Backup& backup);
void removeAbandonedDrafts(const QString& project);
/// Leaves the newest few.
void removeOld(const QString& project);
void followRename(const QString& formerPath, const QString& project);

/// Puts a copy of the backup in the project's place. The file that was there is kept under another name, which
/// is returned. Refused while the project is open in Railsback.
[[nodiscard]] Result<QString> restore(const QString& project, const Backup& backup);

} // namespace railsback::backups
