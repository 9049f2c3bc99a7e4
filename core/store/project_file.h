#pragma once

#include "core/disk/draft.h"
#include "core/store/save_counts.h"
#include "core/visit/visit.h"

#include <QCoreApplication>
#include <QSet>

namespace railsback {

class Changes;
class StoredSounds;

/// A .piano file. It writes only what changed since its last save, so it leaves alone what another program
/// added meanwhile. All its calls may be slow; one thread at a time may make them.
class ProjectFile {
    Q_DECLARE_TR_FUNCTIONS(ProjectFile)

public:
    /// By its content, or by a name that ends in .piano, whether or not it exists.
    [[nodiscard]] static bool isProject(const QString& path);
    [[nodiscard]] static bool hasProjectContent(const QString& path);

    /// What is damaged is left out with a warning, and stays in the file. It clears away what a killed program
    /// left.
    [[nodiscard]] static Result<ProjectFile> open(const QString& path);
    /// The file appears whole or not at all, and never in place of another. `most` is the access of the file
    /// that the project comes from, if any.
    [[nodiscard]] static Result<ProjectFile> create(const QString& path, const Project& project,
                                                    disk::Access most = disk::anyAccess);
    /// Like create(), but the recordings go on using their sounds where they were. It replaces a file, unless
    /// that holds something that the copy lacks. Returns its warnings.
    [[nodiscard]] static Result<QStringList> writeCopy(const QString& path, const Project& project,
                                                       disk::Access most = disk::anyAccess);

    /// The path changes if another file takes this one's place.
    [[nodiscard]] const QString& path() const { return m_path; }
    /// The most that a copy may allow, so that it is as private as this file was when it was last seen.
    [[nodiscard]] disk::Access access() const { return m_access; }
    /// As it was opened or last saved.
    [[nodiscard]] const Project& project() const { return m_saved; }
    /// Each once: what could not be understood on opening, sounds that could not be fetched for saving, a
    /// migration, a backup that failed, and a file that was replaced.
    [[nodiscard]] QStringList takeWarnings() { return std::exchange(m_warnings, {}); }

    /// Never in place of another file. The recordings go on finding their sounds, and the backups follow.
    [[nodiscard]] Result<> rename(const QString& path);
    /// When this returns, all of it is on disk; after an error, nothing has changed. A file of an older format
    /// is migrated by the first change, and a backup is made before each visit.
    [[nodiscard]] Result<> save(const Project& project);
    /// Sync clients and restored backups put another file in this one's place. This
    /// writes back what such a file lacks. Every save does so too.
    [[nodiscard]] Result<> mendIfReplaced();

private:
    /// What is now found at the project's path.
    enum class Found { LastWritten, OlderCopy, Nothing, SomethingElse };

    ProjectFile(const QString& path, disk::Access access);

    [[nodiscard]] Found whatIsAtPath() const;
    [[nodiscard]] bool isSamePiano(Database& database) const;
    [[nodiscard]] bool hasAllThatWasSaved(Database& database) const;
    /// False if it has to be tried again, since the name now leads to another file.
    [[nodiscard]] bool write(const Project& project, const Changes& changes, Found found);
    [[nodiscard]] bool moveTo(const QString& path, const Project& project);
    void writeWhole(const QString& path, const Project& project, disk::Draft::Existing existing);
    [[nodiscard]] bool writeInto(const Project& project, const Changes& changes, Found found);
    /// True if there is now a backup that can take the place of the oldest.
    [[nodiscard]] bool backUpBeforeAVisit(const Project& project);
    /// Returns the recordings whose sounds are ready to be written.
    [[nodiscard]] QList<QUuid> prepareSounds(const Project& project, const QSet<QUuid>& stored);
    void takeOverSounds() const;
    void warn(const QString& warning);

    QString m_path;
    disk::Access m_access;
    std::shared_ptr<StoredSounds> m_sounds;
    Project m_opened;
    Project m_saved;
    SaveCounts m_counts;
    QStringList m_warnings;
    bool m_isDamaged = false;
    QSet<QUuid> m_recordingsWithoutSound;
    /// A visit that undo and redo bring back is not new: a backup for it would push out an older one.
    QSet<QUuid> m_visitsSeen;
};

} // namespace railsback
