#pragma once

#include "core/project/session.h"

#include <QCoreApplication>
#include <QSet>

namespace railsback {

/// A .piano file. It writes only what changed since its last save, so it leaves alone what another program
/// added meanwhile. All its calls may be slow; one thread at a time may make them.
class ProjectFile {
    Q_DECLARE_TR_FUNCTIONS(ProjectFile)

public:
    [[nodiscard]] static bool hasProjectName(const QString& path) {
        return path.endsWith(".piano", Qt::CaseInsensitive);
    }

    [[nodiscard]] static Result<ProjectFile> open(const QString& path);
    /// The file appears whole or not at all, and never in place of another.
    [[nodiscard]] static Result<ProjectFile> create(const QString& path, const Project& project);
    /// Like create(), but it may replace a file, and the takes go on using their sounds where they were.
    /// Returns its warnings.
    [[nodiscard]] static Result<QStringList> writeCopy(const QString& path, const Project& project);

    [[nodiscard]] const QString& path() const { return m_path; }
    /// As it was opened or last saved.
    [[nodiscard]] const Project& project() const { return m_saved; }
    /// Each once: what could not be understood on opening, sounds that could not be fetched for saving, and a
    /// migration.
    [[nodiscard]] QStringList takeWarnings() { return std::exchange(m_warnings, {}); }

    /// Never in place of another file. The takes go on finding their sounds.
    [[nodiscard]] Result<> rename(const QString& path);
    /// A file of an older format is migrated by the first change. When this returns, all of it is on disk;
    /// after an error, nothing has changed.
    [[nodiscard]] Result<> save(const Project& project);
    /// The sounds of deleted takes are kept for undo until this is called.
    void discardDeletedSounds();

private:
    /// Where the takes fetch their sounds.
    struct Place;

    explicit ProjectFile(const QString& path);

    [[nodiscard]] TakeSound::Source storedSound(const QUuid& take) const;
    [[nodiscard]] static Result<ProjectFile> writeWhole(const QString& path, const Project& project,
                                                        bool replace);
    void write(const Project& project, bool isNew);
    void takeOverSounds() const;

    QString m_path;
    std::shared_ptr<Place> m_place;
    Project m_saved;
    QStringList m_warnings;
    QSet<QUuid> m_deletedTakes;
    QSet<QUuid> m_takesWithoutSound;
};

} // namespace railsback
