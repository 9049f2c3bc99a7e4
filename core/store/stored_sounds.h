#pragma once

#include "core/audio/sound_packing.h"
#include "core/disk/draft.h"
#include "core/store/database.h"
#include "core/visit/recording.h"

#include <QHash>
#include <QTemporaryFile>

namespace railsback {

/// Where the recordings of an open project find their sounds, whatever becomes of its file. It holds the file
/// open, so that it can still be read after something has replaced, moved or deleted it. Sounds on their way
/// into the file or out of it stay in a nameless temporary file. Any thread may call it, but not while it has a
/// Database open, except where a call takes one.
class StoredSounds : public std::enable_shared_from_this<StoredSounds> {
public:
    /// Of a recording whose sound is in the file, or is kept here.
    [[nodiscard]] RecordingSound::Source sourceOf(const QUuid& recording);

    /// Goes over to the file that has that name now, and keeps the sounds that it lacks from the one before.
    void follow(const QString& path);
    /// Whether the name leads to another file than when it was last followed, or to none.
    [[nodiscard]] bool isFileReplaced() const;
    /// False unless the file was replaced, and the one before could be read.
    [[nodiscard]] bool copyFormerFileTo(disk::Draft& copy) const;
    /// No sound is fetched meanwhile. Throws a ProjectError.
    void renameFile(const QString& newPath);

    /// Fetches and packs the recordings' sounds. Returns the causes for those that cannot be fetched.
    [[nodiscard]] QHash<QUuid, QString> keep(const std::vector<const Recording*>& recordings);
    /// For undo, before a recording's sound is deleted from the file.
    void keepFrom(Database& database, const QUuid& recording);
    /// Writes a sound that is kept here, if it is, within the caller's transaction.
    void writeTo(Database& database, const QUuid& recording) const;

    /// The recordings that have a sound in the file.
    [[nodiscard]] static QSet<QUuid> recordingsIn(Database& database);

private:
    /// The bytes are in `packed` only where the temporary file had no room for them.
    struct Kept {
        PackedSound packed;
        qint64 offset = 0;
        qint64 size = 0;
    };

    [[nodiscard]] Result<PackedSound> fetch(const QUuid& recording);
    void followUnlocked(const QString& path);
    void rescueSoundsMissingIn(const QString& path);
    void put(const QUuid& recording, PackedSound packed);
    [[nodiscard]] std::optional<PackedSound> kept(const QUuid& recording) const;

    /// Taken before a Database is opened, and guards the next two.
    mutable std::mutex m_fileMutex;
    QString m_path;
    HeldFile m_file;

    /// Taken last, and guards the rest.
    mutable std::mutex m_keptMutex;
    QSet<QUuid> m_inUse;
    QHash<QUuid, Kept> m_kept;
    std::unique_ptr<QTemporaryFile> m_spool;
};

} // namespace railsback
