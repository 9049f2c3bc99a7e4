#include "core/store/backups.h"

#include "core/disk/paths.h"
#include "core/disk/presence.h"
#include "core/store/file_copy.h"
#include "core/store/piano_identity.h"
#include "core/store/schema.h"

#include <QDir>
#include <QStorageInfo>

namespace railsback::backups {

namespace {

/// Each is as large as the project.
constexpr qsizetype mostKept = 3;
/// A backup must not take the room that the visit itself needs: a few hundred recordings.
constexpr qint64 bytesForAVisit = 200'000'000;

bool holds(const Backup& backup, const PianoIdentity& piano) {
    if (backup.mark == markOf(piano.id())) {
        return true;
    }
    const std::optional<PianoIdentity> held = PianoIdentity::ofFile(backup.path);
    return held && held->isSamePianoAs(piano);
}

/// Whether the file whose name the backup bears is another file of this piano, or a ruined one that may be.
bool isOfACopy(const Backup& backup, const QString& project, const PianoIdentity& piano) {
    if (!disk::exists(backup.project) || disk::areSameFile(backup.project, project)) {
        return false;
    }
    const std::optional<PianoIdentity> named = PianoIdentity::ofFile(backup.project);
    return !named || named->isSamePianoAs(piano);
}

bool hasACopyBeside(const QString& project) {
    const std::optional<PianoIdentity> piano = PianoIdentity::ofFile(project);
    const QFileInfoList files =
        QFileInfo(disk::behindLinks(project)).dir().entryInfoList({"*.piano"}, QDir::Files);
    return piano && std::ranges::any_of(files, [&](const QFileInfo& file) {
               return !disk::areSameFile(file.filePath(), project) &&
                      PianoIdentity::ofFile(file.filePath()).value_or(PianoIdentity{}).isSamePianoAs(*piano);
           });
}

/// "NAME (former).piano", with a number if another piano's backups have that name.
QString formerNameFor(const Backup& backup) {
    const PianoIdentity piano = PianoIdentity::ofFile(backup.path).value_or(PianoIdentity{});
    const QList<Backup> all = allBeside(backup.project);
    for (int number = 1;; ++number) {
        QString name = pathBeside(backup.project,
                                  number == 1 ? Database::tr("former") : Database::tr("former %1").arg(number));
        if (std::ranges::none_of(
                all, [&](const Backup& other) { return other.bearsNameOf(name) && !holds(other, piano); })) {
            return name;
        }
    }
}

QList<Backup> ofLastPianoNamed(const QString& project, QList<Backup> all) {
    all.removeIf([&](const Backup& backup) { return !backup.bearsNameOf(project); });
    for (const Backup& newest : std::as_const(all)) {
        if (const std::optional<PianoIdentity> piano = PianoIdentity::ofFile(newest.path)) {
            all.removeIf([&](const Backup& backup) { return !holds(backup, *piano); });
            return all;
        }
    }
    return {};
}

/// Renames the project, and its journal with it.
void moveAside(const QString& project, const QString& aside) {
    orThrow(disk::rename(project, aside));
    QFile::rename(project + "-journal", aside + "-journal");
}

} // namespace

QList<Backup> of(const QString& project) {
    QList<Backup> all = allBeside(project);
    const std::optional<PianoIdentity> piano = all.isEmpty() ? std::nullopt : PianoIdentity::ofFile(project);
    if (!piano) {
        return ofLastPianoNamed(project, all);
    }
    const auto isOwn = [&](const Backup& backup) {
        if (backup.bearsNameOf(project)) {
            return holds(backup, *piano);
        }
        // Only for a file of an older format must the other pianos' backups be opened.
        return (backup.mark == markOf(piano->id()) || piano->stored.isNull()) && holds(backup, *piano) &&
               !isOfACopy(backup, project, *piano);
    };
    all.removeIf(std::not_fn(isOwn));
    return all;
}

QList<Backup> onlyOf(const QString& project) {
    QList<Backup> own = of(project);
    const auto hasAnotherName = [&](const Backup& backup) { return !backup.bearsNameOf(project); };
    if (std::ranges::any_of(own, hasAnotherName) && hasACopyBeside(project)) {
        own.removeIf(hasAnotherName);
    }
    return own;
}

QString pianoIn(const Backup& backup) {
    try {
        Database database(backup.path);
        schema::Remarks remarks;
        const Instrument piano = schema::read(
                                     database, [](const QUuid&) { return RecordingSound(); }, remarks)
                                     .instrument;
        QStringList names{piano.owner.simplified(), piano.title().simplified()};
        names.removeAll(QString());
        return names.join(", ");
    } catch (const ProjectError&) {
        return {};
    }
}

Result<Backup> make(const QString& project) {
    adopt(project, onlyOf(project));
    const QList<Backup> earlier = of(project);
    // Otherwise each try of a save that fails would add one, and these would later push out the real ones.
    if (!earlier.isEmpty() && haveSameBytes(earlier.front().path, project)) {
        return earlier.front();
    }
    const QFileInfo file(project);
    if (const qint64 free = QStorageInfo(file.absolutePath()).bytesAvailable();
        free >= 0 && free < file.size() + bytesForAVisit) {
        return failure(Database::tr("the disk is nearly full"));
    }
    // The newest must sort first, also twice in a second, or after the clock was put back.
    const QDateTime now = QDateTime::currentDateTime();
    const QDateTime made = earlier.isEmpty() ? now : std::max(now, earlier.front().made.addSecs(1));
    const QString mark = markOf(PianoIdentity::ofFile(project).value_or(PianoIdentity{}).id());
    const Backup backup{pathFor(project, made, mark), made, project, mark};
    QDir().mkpath(folderOf(project));
    try {
        disk::Draft copy(backup.path, disk::accessForCopiesOf(project));
        copyProjectFile(project, copy);
        return copy.putInPlace(disk::Draft::Existing::Keep).map([&] { return Backup(backup); });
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
    disk::removeAbandonedDrafts(folderOf(project) + '/');
}

void removeOld(const QString& project) {
    for (const Backup& old : onlyOf(project).mid(mostKept)) {
        QFile::remove(old.path);
    }
}

void adopt(const QString& project, const QList<Backup>& own) {
    const std::optional<PianoIdentity> piano = PianoIdentity::ofFile(project);
    if (!piano) {
        return;
    }
    for (const Backup& backup : own) {
        disk::narrowAccess(backup.path, disk::accessForCopiesOf(project));
        if (const QString path = pathFor(project, backup.made, markOf(piano->id())); path != backup.path) {
            QDir().mkpath(folderOf(project));
            QFile::rename(backup.path, path);
        }
    }
    setAsideOthers(project);
}

void setAsideOthers(const QString& project) {
    const std::optional<PianoIdentity> piano = PianoIdentity::ofFile(project);
    for (const Backup& backup : allBeside(project)) {
        if (piano && backup.bearsNameOf(project) && !holds(backup, *piano)) {
            QFile::rename(backup.path, pathFor(formerNameFor(backup), backup.made, backup.mark));
        }
    }
}

Result<QString> restore(const QString& project, const Backup& backup) {
    try {
        if (Presence(project).isShared()) {
            throw ProjectError{Database::tr("it is open in Railsback; close it there first")};
        }
        const QString place = disk::behindLinks(project);
        disk::Draft copy(place, disk::accessForCopiesOf(backup.path));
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
