#pragma once

#include "core/base/result.h"
#include "core/store/backup_folder.h"

/// Copies of a project's file from before its latest visits. They belong to a piano by its identity, and bear
/// its file's name for when that file is lost. All of these read files, and may be slow.
namespace railsback::backups {

/// The newest first, under whatever name they were made. Those of a copy that lies beside the project stay that
/// copy's. If the file is gone or says nothing of its piano, they are those of the last piano with that name.
[[nodiscard]] QList<Backup> of(const QString& project);
/// Those that it may rename or remove. If a piano's file was both renamed and copied, nothing tells which is
/// the original, and its earlier backups stay for both.
[[nodiscard]] QList<Backup> onlyOf(const QString& project);
/// Its owner, make and model, as far as they are known.
[[nodiscard]] QString pianoIn(const Backup& backup);

/// Makes none if the newest is equal to the file, and returns that one. The error gives only the cause.
[[nodiscard]] Result<Backup> make(const QString& project);
/// Whether SQLite finds all its pages in order.
[[nodiscard]] bool isSound(const Backup& backup);
void removeAbandonedDrafts(const QString& project);
/// Leaves the newest few.
void removeOld(const QString& project);

/// Gives the project's `own` backups its present name and mark, makes them as private as it is, and sets aside
/// other pianos' backups of that name.
void adopt(const QString& project, const QList<Backup>& own);
/// Backups of another piano that had the project's name become those of "NAME (former).piano".
void setAsideOthers(const QString& project);

/// Puts a copy of the backup in the project's place. The file that was there is kept under another name, which
/// is returned. Refused while the project is open in Railsback.
[[nodiscard]] Result<QString> restore(const QString& project, const Backup& backup);

} // namespace railsback::backups
