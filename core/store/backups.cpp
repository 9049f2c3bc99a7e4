#include "core/store/backups.h"

#include "core/disk/paths.h"
#include "core/disk/presence.h"
#include "core/store/file_copy.h"

#include <QDir>
#include <QStorageInfo>

namespace railsback::backups {

namespace {

/// Each is as large as the project.
constexpr qsizetype mostKept = 3;
/// A backup must not take the room that the visit itself needs: a few hundred recordings.
constexpr qint64 bytesForAVisit = 200'000'000;
constexpr auto timeFormat = "'.'yyyy-MM-dd'T'HHmmss'.backup'";

QString nameOf(const QString& project) {
    return QFileInfo(disk::behindLinks(project)).fileName();
}

QDir folderOf(const QString& project) {
    return QFileInfo(disk::behindLinks(project)).dir().filePath(folderName);
}

QString pathFor(const QString& project, const QDateTime& made) {
    return folderOf(project).filePath(nameOf(project) + made.toString(timeFormat));
}

/// Renames the project, and its journal with it.
void moveAside(const QString& project, const QString& aside) {
    orThrow(disk::rename(project, aside));
    QFile::rename(project + "-journal", aside + "-journal");
}

} // namespace

QList<Backup> of(const QString& project) {
    const QString name = nameOf(project);
    QList<Backup> found;
    for (const QFileInfo& file : folderOf(project).entryInfoList(
             QDir::Files | QDir::Hidden, QDir::Name | QDir::IgnoreCase | QDir::Reversed)) {
        if (const QDateTime made = QDateTime::fromString(file.fileName().mid(name.size()), timeFormat);
            file.fileName().startsWith(name, disk::caseOfNames) && made.isValid()) {
            found << Backup{file.filePath(), made};
        }
    }
    return found;
}

Result<> make(const QString& project) {
    const QFileInfo file(project);
    if (const qint64 free = QStorageInfo(file.absolutePath()).bytesAvailable();
        free >= 0 && free < file.size() + bytesForAVisit) {
        return failure(Database::tr("the disk is nearly full"));
    }
    // The newest must sort first, also twice in a second, or after the clock was put back.
    const QList<Backup> earlier = of(project);
    const QDateTime now = QDateTime::currentDateTime();
    const QDateTime made = earlier.isEmpty() ? now : std::max(now, earlier.front().made.addSecs(1));
    folderOf(project).mkpath(".");
    try {
        disk::Draft copy(pathFor(project, made));
        copyProjectFile(project, copy);
        return copy.putInPlace(disk::Draft::Existing::Keep);
    } catch (const ProjectError& error) {
        return failure(error.cause);
    }
}

bool isSound(const Backup& backup) {
    try {
        return Database(backup.path).textsOf("PRAGMA quick_check(1)") == QSet<QString>{"ok"};
    } catch (const ProjectError&) {
        return false;
    }
}

void removeAbandonedDrafts(const QString& project) {
    disk::removeAbandonedDrafts(folderOf(project).filePath(nameOf(project)));
}

void removeOld(const QString& project) {
    for (const Backup& old : of(project).mid(mostKept)) {
        QFile::remove(old.path);
    }
}

void followRename(const QString& formerPath, const QString& project) {
    for (const Backup& backup : of(formerPath)) {
        folderOf(project).mkpath(".");
        QFile::rename(backup.path, pathFor(project, backup.made));
    }
}

Result<QString> restore(const QString& project, const Backup& backup) {
    try {
        if (Presence(project).isShared()) {
            throw ProjectError{Database::tr("it is open in Railsback; close it there first")};
        }
        const QString place = disk::behindLinks(project);
        disk::Draft copy(place);
        copyProjectFile(backup.path, copy);
        const auto closed = Database::keepAllClosed();
        QString aside;
        if (disk::exists(place)) {
            aside = freePathBeside(place, Database::tr("before restoring"));
            moveAside(place, aside);
        }
        putProjectInPlace(copy, place, disk::Draft::Existing::Keep);
        return aside;
    } catch (const ProjectError& error) {
        return failure(Database::tr("%1 cannot be restored: %2").arg(disk::shownPath(project), error.cause));
    }
}

} // namespace railsback::backups
