#include "core/store/project_file.h"

#include "core/disk/paths.h"
#include "core/store/backups.h"
#include "core/store/changes.h"
#include "core/store/file_copy.h"
#include "core/store/migration.h"
#include "core/store/piano_identity.h"
#include "core/store/schema.h"
#include "core/store/stored_sounds.h"

#include <QDir>
#include <QFileInfo>

namespace railsback {

namespace {

/// Saving gives up after this many tries if another program keeps replacing the file.
constexpr int mostAttempts = 5;
constexpr qsizetype mostDamageNamed = 8;

template <typename Work>
auto attempt(const QString& message, const QString& path, Work work) -> Result<decltype(work())> {
    try {
        if constexpr (std::is_void_v<decltype(work())>) {
            work();
            return {};
        } else {
            return work();
        }
    } catch (const ProjectError& error) {
        return failure(message.arg(disk::shownPath(path), error.cause));
    }
}

QHash<QUuid, const Recording*> recordingsOf(const Project& project) {
    QHash<QUuid, const Recording*> recordings;
    for (const Visit& visit : project.visits) {
        for (const Recording& recording : visit.recordings) {
            recordings.insert(recording.id, &recording);
        }
    }
    return recordings;
}

QSet<QUuid> visitsOf(const Project& project) {
    QSet<QUuid> visits;
    for (const Visit& visit : project.visits) {
        visits << visit.id;
    }
    return visits;
}

QString describeDamage(const QStringList& damage) {
    QString named = damage.mid(0, mostDamageNamed).join("; ");
    if (damage.size() > mostDamageNamed) {
        named += ProjectFile::tr("; and %1 more").arg(damage.size() - mostDamageNamed);
    }
    return ProjectFile::
        tr("part of it is damaged. The rest was opened. These parts were left out, but stay in the file: %1")
            .arg(named);
}

/// SQLite plays back and removes a journal that it needs, but leaves one that a kill cut short.
void removeIdleJournal(Database& database, const QString& path) {
    const QString journal = disk::behindLinks(path) + "-journal";
    try {
        if (QFile::exists(journal)) {
            database.run("BEGIN IMMEDIATE");
            QFile::remove(journal);
            database.run("ROLLBACK");
        }
    } catch (const ProjectError&) {
        // Then it is another program's, or the file is read-only.
    }
}

} // namespace

ProjectFile::ProjectFile(const QString& path, disk::Access access)
    : m_path(QFileInfo(path).absoluteFilePath()), m_access(access), m_sounds(std::make_shared<StoredSounds>()) {
}

bool ProjectFile::isProject(const QString& path) {
    return path.endsWith(".piano", Qt::CaseInsensitive) || hasProjectContent(path);
}

bool ProjectFile::hasProjectContent(const QString& path) {
    return Database::versionOf(path).has_value();
}

Result<ProjectFile> ProjectFile::open(const QString& path) {
    return attempt(tr("%1 cannot be opened: %2"), path, [&] {
        ProjectFile file(path, disk::accessForCopiesOf(path));
        disk::removeAbandonedDrafts(disk::behindLinks(path));
        backups::removeAbandonedDrafts(path);
        file.m_sounds->follow(file.m_path);
        Database database(path);
        removeIdleJournal(database, path);
        database.run("BEGIN");
        schema::Remarks remarks;
        file.m_opened = file.m_saved = schema::read(
            database,
            [&](const QUuid& recording) { return RecordingSound(file.m_sounds->sourceOf(recording)); },
            remarks);
        remarks.unlessDamaged([] { return tr("the record of how often it was saved"); },
                              [&] { file.m_counts.readFrom(database); });
        file.m_visitsSeen = visitsOf(file.m_saved);
        file.m_isDamaged = !remarks.damage.isEmpty();
        if (file.m_isDamaged) {
            remarks.warnings.prepend(describeDamage(remarks.damage));
        }
        for (const QString& warning : std::as_const(remarks.warnings)) {
            file.m_warnings << disk::aboutFile(path, warning);
        }
        return file;
    });
}

Result<ProjectFile> ProjectFile::create(const QString& path, const Project& project, disk::Access most) {
    return attempt(tr("%1 cannot be written: %2"), path, [&] {
        ProjectFile file(path, most);
        file.writeWhole(file.m_path, project, disk::Draft::Existing::Keep);
        file.m_opened = file.m_saved = project;
        file.m_visitsSeen = visitsOf(project);
        file.takeOverSounds();
        return file;
    });
}

Result<QStringList> ProjectFile::writeCopy(const QString& path, const Project& project, disk::Access most) {
    return attempt(tr("%1 cannot be written: %2"), path, [&] {
        ProjectFile file(path, most);
        file.writeWhole(file.m_path, project, disk::Draft::Existing::Replace);
        return file.takeWarnings();
    });
}

Result<> ProjectFile::rename(const QString& path) {
    return mendIfReplaced().and_then([&] {
        return attempt(tr("%1 cannot be renamed: %2"), m_path, [&] {
            const QString newPath = QFileInfo(path).absoluteFilePath();
            const QList<backups::Backup> own = backups::onlyOf(m_path);
            m_sounds->renameFile(newPath);
            backups::adopt(m_path = newPath, own);
        });
    });
}

Result<> ProjectFile::mendIfReplaced() {
    return save(Project(m_saved));
}

Result<> ProjectFile::save(const Project& project) {
    return attempt(tr("%1 cannot be written: %2"), m_path, [&] {
        const Changes changes(&m_saved, project);
        // If nothing was ever changed, a missing folder (an unplugged disk, say) is no error.
        if (changes.isEmpty() && !m_counts.hasOwn() && !QFileInfo(m_path).dir().exists()) {
            m_saved = project;
            return;
        }
        for (int attempts = 1; !write(project, changes, whatIsAtPath()); ++attempts) {
            if (attempts == mostAttempts) {
                throw ProjectError{tr("another program keeps replacing it")};
            }
        }
        m_saved = project;
        m_visitsSeen += visitsOf(project);
        if (!changes.isEmpty()) {
            takeOverSounds();
        }
    });
}

ProjectFile::Found ProjectFile::whatIsAtPath() const {
    if (!disk::exists(m_path)) {
        return Found::Nothing;
    }
    const bool replaced = m_sounds->isFileReplaced();
    if (replaced && Database::versionOf(m_path) > Database::formatVersion) {
        return Found::SomethingElse;
    }
    try {
        Database database(m_path);
        if ((m_counts.isEmpty() && !replaced) || hasAllThatWasSaved(database)) {
            return Found::LastWritten;
        }
        return isSamePiano(database) ? Found::OlderCopy : Found::SomethingElse;
    } catch (const ProjectError& error) {
        if (!error.isDamage) {
            throw;
        }
        return Found::SomethingElse;
    }
}

bool ProjectFile::isSamePiano(Database& database) const {
    return PianoIdentity::in(database).isSamePianoAs({m_saved.id, m_visitsSeen.values()});
}

/// A file of format 1 has no save counts, so its recordings are compared instead.
bool ProjectFile::hasAllThatWasSaved(Database& database) const {
    if (!m_counts.isEmpty()) {
        return m_counts.areAllIn(database);
    }
    const QSet<QString> stored = database.textsOf("SELECT id FROM takes");
    return isSamePiano(database) && std::ranges::all_of(recordingsOf(m_saved), [&](const Recording* recording) {
               return stored.contains(schema::textOf(recording->id));
           });
}

bool ProjectFile::write(const Project& project, const Changes& changes, Found found) {
    const QString name = disk::shownPath(m_path);
    if (found == Found::Nothing) {
        const bool written = moveTo(m_path, project);
        warn(tr("%1 was moved, renamed or deleted while it was open, so it has been written anew.").arg(name));
        return written;
    }
    if (found != Found::SomethingElse) {
        m_sounds->follow(m_path);
        m_access = disk::accessForCopiesOf(m_path);
        if (found == Found::LastWritten && changes.isEmpty()) {
            return true;
        }
        // Before any change, since backups of an older format are known only by the visits that they share.
        if (!m_counts.hasOwn()) {
            backups::adopt(m_path, backups::onlyOf(m_path));
        }
        if (const QString copy = migrate(m_path); !copy.isEmpty()) {
            warn(tr("This piano's file is now in a newer format, which earlier versions of Railsback cannot "
                    "open. A copy of it as it was is kept as %1")
                     .arg(disk::shownPath(copy)));
        }
        try {
            return writeInto(project, changes, found);
        } catch (const ProjectError& error) {
            if (!error.isDamage) {
                throw;
            }
        }
    }
    const bool written = moveTo(freePathBeside(m_path, tr("recovered")), project);
    warn(tr("%1 is damaged, or was replaced by another file while it was open. That file was left alone, and "
            "this piano is now saved in %2")
             .arg(name, disk::shownPath(m_path)));
    return written;
}

/// Continues in a new file. A copy of the former file is preferred, since it also holds what other programs
/// saved and what could not be read. In that case the changes are still to be written, and this returns false.
bool ProjectFile::moveTo(const QString& path, const Project& project) {
    const auto isWhole = [this](const QString& copy) {
        try {
            Database database(copy);
            return hasAllThatWasSaved(database);
        } catch (const ProjectError&) {
            return false;
        }
    };
    if (disk::Draft copy(path, m_access); m_sounds->copyFormerFileTo(copy) && isWhole(copy.path())) {
        putProjectInPlace(copy, path, disk::Draft::Existing::Keep);
        m_sounds->follow(m_path = path);
        return false;
    }
    writeWhole(path, project, disk::Draft::Existing::Keep);
    return true;
}

void ProjectFile::writeWhole(const QString& path, const Project& project, disk::Draft::Existing existing) {
    if (!QFileInfo(path).dir().exists()) {
        throw ProjectError{tr("its folder is missing")};
    }
    const QList<QUuid> sounds = prepareSounds(project, {});
    disk::Draft draft(path, m_access);
    orThrow(draft.opened());
    SaveCounts counts;
    {
        Database database(draft.path(), Database::Mode::Blank);
        database.run("PRAGMA auto_vacuum = FULL");
        database.run("BEGIN");
        schema::create(database);
        Changes(nullptr, project).applyTo(database);
        for (const QUuid& recording : sounds) {
            m_sounds->writeTo(database, recording);
        }
        counts = m_counts.withAnotherSave(database);
        database.run("COMMIT");
    }
    const bool replaces = existing == disk::Draft::Existing::Replace && disk::exists(path);
    if (replaces && !m_recordingsWithoutSound.isEmpty()) {
        throw ProjectError{tr("the copy would lack the sound of some recordings, so the existing file was not "
                              "replaced. Choose another name")};
    }
    if (replaces) {
        requireNothingLostByReplacing(path, draft.path());
    }
    putProjectInPlace(draft, path, replaces ? disk::Draft::Existing::Replace : disk::Draft::Existing::Keep);
    m_counts = counts;
    m_sounds->follow(m_path = path);
    backups::setAsideOthers(m_path);
}

bool ProjectFile::writeInto(const Project& project, const Changes& changes, Found found) {
    const bool hasNewBackup = backUpBeforeAVisit(project);
    const QList<QUuid> sounds = prepareSounds(project, [&] {
        Database database(m_path);
        return StoredSounds::recordingsIn(database);
    }());
    SaveCounts counts;
    {
        Database database(m_path);
        database.run("BEGIN IMMEDIATE");

        if (found == Found::OlderCopy) {
            Changes::fillingIn(project).applyTo(database);
            Changes(&m_opened, project).applyTo(database);
        } else if (!m_counts.areAllIn(database)) {
            return false;
        }
        changes.applyTo(database);
        for (const QUuid& recording : sounds) {
            m_sounds->writeTo(database, recording);
        }
        // In a damaged file, a sound without a recording may be all that is left of it.
        const QString unused = "SELECT take FROM sounds WHERE take NOT IN (SELECT id FROM takes)";
        for (const QString& recording : m_isDamaged ? QSet<QString>() : database.textsOf(unused)) {
            m_sounds->keepFrom(database, QUuid(recording));
            database.run("DELETE FROM sounds WHERE take = ?", {recording});
        }
        counts = m_counts.withAnotherSave(database);
        database.run("COMMIT");
    }
    m_counts = counts;
    if (found == Found::OlderCopy) {
        warn(tr("%1 was replaced by another version of itself while it was open, probably by a cloud or backup "
                "program. What that version lacked has been written back.")
                 .arg(disk::shownPath(m_path)));
    }
    if (m_sounds->isFileReplaced()) {
        return false;
    }
    if (hasNewBackup) {
        backups::removeOld(m_path);
    }
    return true;
}

bool ProjectFile::backUpBeforeAVisit(const Project& project) {
    const bool hasNewVisit = !m_visitsSeen.contains(visitsOf(project));
    const bool isFirstChangeToday =
        !m_counts.hasOwn() && QFileInfo(m_path).lastModified().date() < QDate::currentDate();
    if (!(hasNewVisit || isFirstChangeToday) || std::ranges::all_of(m_saved.visits, &Visit::isEmpty)) {
        return false;
    }
    const Result<backups::Backup> made = backups::make(m_path);
    if (!made) {
        warn(tr("No backup of %1 could be made before this visit: %2")
                 .arg(disk::shownPath(m_path), made.error()));
        return false;
    }
    if (!backups::isSound(*made)) {
        warn(tr("Part of %1 is damaged, so its older backups are all kept. Restore a backup, or save a copy "
                "and work in that.")
                 .arg(disk::shownPath(m_path)));
        return false;
    }
    return !m_isDamaged;
}

/// A sound that cannot be fetched must not keep its measurements from being saved.
QList<QUuid> ProjectFile::prepareSounds(const Project& project, const QSet<QUuid>& stored) {
    std::vector<const Recording*> missing;
    QList<QUuid> ids;
    for (const Recording* recording : recordingsOf(project)) {
        if (recording->sound.exists() && !stored.contains(recording->id) &&
            !m_recordingsWithoutSound.contains(recording->id)) {
            missing.push_back(recording);
            ids << recording->id;
        }
    }
    if (const QHash<QUuid, QString> lost = m_sounds->keep(missing); !lost.isEmpty()) {
        m_recordingsWithoutSound += QSet<QUuid>(lost.keyBegin(), lost.keyEnd());
        warn(tr("Recordings saved with their measurements but without their sound: %1 (%2)")
                 .arg(lost.size())
                 .arg(*lost.begin()));
    }
    return ids;
}

void ProjectFile::takeOverSounds() const {
    for (const Recording* recording : recordingsOf(m_saved)) {
        if (recording->sound.exists() && !m_recordingsWithoutSound.contains(recording->id)) {
            recording->sound.moveTo(m_sounds->sourceOf(recording->id));
        }
    }
}

void ProjectFile::warn(const QString& warning) {
    if (!m_warnings.contains(warning)) {
        m_warnings << warning;
    }
}

} // namespace railsback
