#include "core/store/stored_sounds.h"

#include "core/base/parallel.h"
#include "core/disk/paths.h"
#include "core/disk/system_calls.h"
#include "core/store/schema.h"

#include <QDir>

namespace railsback {

namespace {

std::optional<PackedSound> soundIn(Database& database, const QUuid& recording) {
    std::optional<PackedSound> packed;
    database.forEachRow(
        "SELECT codec, rate_hz, bytes FROM sounds WHERE take = ?", {schema::textOf(recording)},
        [&](const QSqlQuery& row) {
            packed = {row.value(0).toString(), Hertz{row.value(1).toDouble()}, row.value(2).toByteArray()};
        });
    return packed;
}

QSet<QUuid> readableSoundsIn(const QString& path) {
    try {
        Database database(path);
        return StoredSounds::recordingsIn(database);
    } catch (const ProjectError&) {
        return {};
    }
}

} // namespace

QSet<QUuid> StoredSounds::recordingsIn(Database& database) {
    QSet<QUuid> recordings;
    for (const QString& recording : database.textsOf("SELECT take FROM sounds")) {
        recordings << QUuid(recording);
    }
    return recordings;
}

RecordingSound::Source StoredSounds::sourceOf(const QUuid& recording) {
    const std::scoped_lock lock(m_keptMutex);
    m_inUse << recording;
    return [sounds = shared_from_this(), recording] { return sounds->fetch(recording).and_then(unpack); };
}

Result<PackedSound> StoredSounds::fetch(const QUuid& recording) {
    if (std::optional<PackedSound> packed = kept(recording)) {
        return *packed;
    }
    const std::scoped_lock lock(m_fileMutex);
    if (m_file && !disk::isAt(*m_file, m_path)) {
        rescueSoundsMissingIn(m_path);
    }
    std::optional<PackedSound> packed;
    QString cause = Database::tr("the sound of this recording is no longer in it");
    try {
        Database database(m_path);
        packed = soundIn(database, recording);
    } catch (const ProjectError& error) {
        cause = error.cause;
    }
    packed = packed ? packed : kept(recording);
    if (!packed) {
        return failure(Database::tr("%1 cannot be read: %2").arg(disk::shownPath(m_path), cause));
    }
    return *packed;
}

void StoredSounds::follow(const QString& path) {
    const std::scoped_lock lock(m_fileMutex);
    followUnlocked(path);
}

void StoredSounds::followUnlocked(const QString& path) {
    if (!m_file || !disk::isAt(*m_file, path)) {
        HeldFile next = holdFile(path);
        rescueSoundsMissingIn(path);
        m_file = std::move(next);
    }
    m_path = path;
}

bool StoredSounds::isFileReplaced() const {
    const std::scoped_lock lock(m_fileMutex);
    return !m_file || !disk::isAt(*m_file, m_path);
}

bool StoredSounds::copyFormerFileTo(disk::Draft& copy) const {
    const std::scoped_lock lock(m_fileMutex);
    return m_file && m_file->isOpen() && !disk::isAt(*m_file, m_path) && copy.copyFrom(*m_file);
}

void StoredSounds::renameFile(const QString& newPath) {
    const std::scoped_lock lock(m_fileMutex);
    // Reading it plays back a journal that a crash has left, which would not follow it to its new name.
    std::ignore = Database(m_path).version();
    {
        const auto closed = Database::keepAllClosed();
        orThrow(disk::rename(m_path, newPath));
    }
    followUnlocked(newPath);
}

void StoredSounds::rescueSoundsMissingIn(const QString& path) {
    std::unique_lock lock(m_keptMutex);
    QSet<QUuid> missing = m_inUse - QSet<QUuid>(m_kept.keyBegin(), m_kept.keyEnd());
    lock.unlock();
    if (!m_file || !m_file->isOpen() || missing.isEmpty()) {
        return;
    }
    missing -= readableSoundsIn(path);
    if (missing.isEmpty()) {
        return;
    }
    // SQLite opens files only by name, and this one may have none left.
    disk::Draft copy(QDir::temp().filePath("railsback.piano"), disk::ownerOnly);
    try {
        orThrow(copy.copyFrom(*m_file));
        Database database(copy.path());
        for (const QUuid& recording : std::as_const(missing)) {
            keepFrom(database, recording);
        }
    } catch (const ProjectError&) {
        // Whoever asks for one of those sounds is told that it is gone.
    }
}

QHash<QUuid, QString> StoredSounds::keep(const std::vector<const Recording*>& recordings) {
    std::vector<Result<>> outcomes(recordings.size());
    forEachInParallel(recordings.size(), [&](std::size_t i) {
        std::unique_lock lock(m_keptMutex);
        if (!m_kept.contains(recordings[i]->id)) {
            lock.unlock();
            outcomes[i] = recordings[i]->sound.load().map(
                [&](const Sound& sound) { put(recordings[i]->id, pack(sound.view())); });
        }
    });
    QHash<QUuid, QString> lost;
    for (std::size_t i = 0; i < recordings.size(); ++i) {
        if (!outcomes[i]) {
            lost[recordings[i]->id] = outcomes[i].error();
        }
    }
    return lost;
}

void StoredSounds::keepFrom(Database& database, const QUuid& recording) {
    if (std::optional<PackedSound> packed = soundIn(database, recording)) {
        put(recording, std::move(*packed));
    }
}

void StoredSounds::writeTo(Database& database, const QUuid& recording) const {
    if (const std::optional<PackedSound> packed = kept(recording)) {
        database.put("sounds",
                     {{"take", schema::textOf(recording)},
                      {"codec", packed->codec},
                      {"rate_hz", packed->rate.value},
                      {"bytes", packed->bytes}},
                     Database::Duplicates::Keep);
    }
}

void StoredSounds::put(const QUuid& recording, PackedSound packed) {
    const std::scoped_lock lock(m_keptMutex);
    if (m_kept.contains(recording)) {
        return;
    }
    if (!m_spool) {
        m_spool = std::make_unique<QTemporaryFile>();
        m_spool->moveToThread(nullptr);
        m_spool->open();
    }
    Kept entry{std::move(packed), m_spool->isOpen() ? m_spool->size() : 0};
    if (QByteArray& bytes = entry.packed.bytes; m_spool->isOpen() && m_spool->seek(entry.offset) &&
                                                m_spool->write(bytes) == bytes.size() && m_spool->flush()) {
        entry.size = std::exchange(bytes, {}).size();
    }
    m_kept[recording] = entry;
}

std::optional<PackedSound> StoredSounds::kept(const QUuid& recording) const {
    const std::scoped_lock lock(m_keptMutex);
    if (!m_kept.contains(recording)) {
        return std::nullopt;
    }
    Kept entry = m_kept[recording];
    if (entry.size > 0) {
        entry.packed.bytes = m_spool->seek(entry.offset) ? m_spool->read(entry.size) : QByteArray();
    }
    return entry.packed.bytes.size() >= entry.size ? std::optional(entry.packed) : std::nullopt;
}

} // namespace railsback
