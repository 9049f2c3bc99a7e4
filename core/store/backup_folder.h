#pragma once

#include <QDateTime>
#include <QList>
#include <QUuid>

/// The folder of backups beside a project, and what the names in it say: NAME.piano.TIME.MARK.backup
namespace railsback::backups {

inline constexpr auto folderName = "Railsback backups";

struct Backup {
    QString path;
    QDateTime made;
    /// The path of the project whose name it bears. That file may be gone, or may now be another piano's.
    QString project;
    /// Of its piano's id. A backup of format 1 or 2 has none until its piano adopts it.
    QString mark;

    [[nodiscard]] bool bearsNameOf(const QString& file) const;
};

[[nodiscard]] QString markOf(const QUuid& piano);
[[nodiscard]] QString folderOf(const QString& project);
[[nodiscard]] QString pathFor(const QString& project, const QDateTime& made, const QString& mark);
/// Those of all pianos, the newest first.
[[nodiscard]] QList<Backup> allBeside(const QString& project);

} // namespace railsback::backups
