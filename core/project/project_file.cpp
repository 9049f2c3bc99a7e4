#include "core/project/project_file.h"

#include "core/audio/sound_packing.h"
#include "core/base/parallel.h"
#include "core/project/changes.h"
#include "core/project/migration.h"
#include "core/project/schema.h"

#include <QDir>
#include <QFileInfo>

#include <filesystem>

namespace railsback {

namespace {

using schema::textOf;

/// Bounds the memory, and how long another program has to wait.
constexpr std::size_t soundsPerTransaction = 24;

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
        return failure(message.arg(QDir::toNativeSeparators(path), error.cause));
    }
}

Result<PackedSound> soundIn(const QString& path, const QUuid& take) {
    return attempt(ProjectFile::tr("%1 cannot be read: %2"), path, [&] {
        PackedSound packed;
        Database(path).forEachRow(
            "SELECT codec, rate_hz, bytes FROM sounds WHERE take = ?", {textOf(take)},
            [&](const QSqlQuery& row) {
                packed = {row.value(0).toString(), Hertz{row.value(1).toDouble()}, row.value(2).toByteArray()};
            });
        return packed;
    });
}

QHash<QUuid, const Take*> takesOf(const Project& project) {
    QHash<QUuid, const Take*> takes;
    for (const Session& session : project.sessions) {
        for (const Take& take : session.takes) {
            takes.insert(take.id, &take);
        }
    }
    return takes;
}

/// A sound without its take is harmless, so these go ahead in transactions of their own.
/// A sound that cannot be fetched must not keep its measurements from being saved; the causes are returned.
QHash<QUuid, QString> writeSounds(const QString& path, std::vector<const Take*> takes) {
    QHash<QUuid, QString> lost;
    if (!takes.empty()) {
        QSet<QUuid> stored;
        Database(path).forEachRow("SELECT take FROM sounds", {},
                                  [&](const QSqlQuery& row) { stored << QUuid(row.value(0).toString()); });
        std::erase_if(takes,
                      [&](const Take* take) { return !take->sound.exists() || stored.contains(take->id); });
    }
    for (std::size_t first = 0; first < takes.size(); first += soundsPerTransaction) {
        std::vector<Result<PackedSound>> packed(std::min(soundsPerTransaction, takes.size() - first));
        forEachInParallel(packed.size(), [&](std::size_t i) {
            packed[i] =
                takes[first + i]->sound.load().map([](const Sound& sound) { return pack(sound.view()); });
        });
        Database database(path);
        database.run("BEGIN IMMEDIATE");
        for (std::size_t i = 0; i < packed.size(); ++i) {
            if (!packed[i]) {
                lost[takes[first + i]->id] = packed[i].error();
                continue;
            }
            database.put("sounds", {{"take", textOf(takes[first + i]->id)},
                                    {"codec", packed[i]->codec},
                                    {"rate_hz", packed[i]->rate.value},
                                    {"bytes", packed[i]->bytes}});
        }
        database.run("COMMIT");
    }
    return lost;
}

} // namespace

struct ProjectFile::Place {
    /// Held while a sound is fetched, so that the file keeps its name meanwhile.
    std::mutex mutex;
    QString path;
};

ProjectFile::ProjectFile(const QString& path)
    : m_path(QFileInfo(path).absoluteFilePath()), m_place(std::make_shared<Place>()) {
    m_place->path = m_path;
}

TakeSound::Source ProjectFile::storedSound(const QUuid& take) const {
    return [place = m_place, take] {
        std::unique_lock lock(place->mutex);
        const Result<PackedSound> packed = soundIn(place->path, take);
        lock.unlock();
        return packed.and_then(unpack);
    };
}

Result<> ProjectFile::rename(const QString& path) {
    return attempt(tr("%1 cannot be renamed: %2"), m_path, [&] {
        const std::scoped_lock lock(m_place->mutex);
        // Reading it plays back a journal that a crash has left, which would not follow it to its new name.
        std::ignore = Database(m_path).version();
        if (QFile file(m_path); !file.rename(path)) {
            throw ProjectError{file.errorString()};
        }
        m_place->path = m_path = QFileInfo(path).absoluteFilePath();
    });
}

Result<ProjectFile> ProjectFile::open(const QString& path) {
    return attempt(tr("%1 cannot be opened: %2"), path, [&] {
        ProjectFile file(path);
        Database database(path);
        database.run("BEGIN");
        file.m_saved = schema::read(
            database, [&](const QUuid& take) { return TakeSound(file.storedSound(take)); }, file.m_warnings);
        for (QString& warning : file.m_warnings) {
            warning.prepend(QDir::toNativeSeparators(path) + ": ");
        }
        return file;
    });
}

Result<ProjectFile> ProjectFile::create(const QString& path, const Project& project) {
    Result<ProjectFile> file = writeWhole(path, project, false);
    if (file) {
        file->takeOverSounds();
    }
    return file;
}

Result<QStringList> ProjectFile::writeCopy(const QString& path, const Project& project) {
    return writeWhole(path, project, true).map([](ProjectFile file) { return file.takeWarnings(); });
}

Result<ProjectFile> ProjectFile::writeWhole(const QString& path, const Project& project, bool replace) {
    ProjectFile draft(path + '.' + QUuid::createUuid().toString(QUuid::Id128).left(8) + ".part");
    Result<> outcome = attempt(tr("%1 cannot be written: %2"), path, [&] {
        {
            Database database(draft.m_path, Database::Mode::Blank);
            schema::create(database);
        }
        draft.write(project, true);
        // The journal of an earlier file of this name would be played back into the new one.
        if (replace || !QFile::exists(path)) {
            QFile::remove(path + "-journal");
        }
        QFile file(draft.m_path);
        std::error_code error;
        if (replace) {
            std::filesystem::rename(file.filesystemFileName(), QFileInfo(path).filesystemAbsoluteFilePath(),
                                    error);
        }
        if (error || (!replace && !file.rename(path))) {
            throw ProjectError{error ? QString::fromStdString(error.message()) : file.errorString()};
        }
    });
    QFile::remove(draft.m_path);
    QFile::remove(draft.m_path + "-journal");
    draft.m_place->path = draft.m_path = QFileInfo(path).absoluteFilePath();
    return outcome.map([&] { return draft; });
}

Result<> ProjectFile::save(const Project& project) {
    return attempt(tr("%1 cannot be written: %2"), m_path, [&] {
        write(project, false);
        takeOverSounds();
    });
}

void ProjectFile::write(const Project& project, bool isNew) {
    const Changes changes(isNew ? nullptr : &m_saved, project);
    if (const QString copy = changes.isEmpty() ? QString() : migrate(m_path); !copy.isEmpty()) {
        m_warnings
            << tr("This piano's file is now in a newer format, which earlier versions of Railsback cannot "
                  "open. A copy of it as it was is kept as %1")
                   .arg(QDir::toNativeSeparators(copy));
    }
    const QHash<QUuid, const Take*> before = takesOf(m_saved);
    const QHash<QUuid, const Take*> after = takesOf(project);
    std::vector<const Take*> added;
    std::ranges::copy_if(after, std::back_inserter(added),
                         [&](const Take* take) { return !before.contains(take->id); });
    if (const QHash<QUuid, QString> lost = writeSounds(m_path, added); !lost.isEmpty()) {
        m_takesWithoutSound += QSet<QUuid>(lost.keyBegin(), lost.keyEnd());
        m_warnings << tr("Takes saved with their measurements but without their sound: %1 (%2)")
                          .arg(lost.size())
                          .arg(*lost.begin());
    }
    if (!changes.isEmpty()) {
        Database database(m_path);
        database.run("BEGIN IMMEDIATE");
        changes.applyTo(database);
        database.run("COMMIT");
    }
    for (const Take* take : before) {
        if (!after.contains(take->id)) {
            m_deletedTakes << take->id;
        }
    }
    m_saved = project;
}

void ProjectFile::takeOverSounds() const {
    for (const Take* take : takesOf(m_saved)) {
        if (take->sound.exists() && !m_takesWithoutSound.contains(take->id)) {
            take->sound.moveTo(storedSound(take->id));
        }
    }
}

void ProjectFile::discardDeletedSounds() {
    if (m_deletedTakes.isEmpty()) {
        return;
    }
    // If this fails, the file is only larger than it need be.
    std::ignore = attempt("%1: %2", m_path, [this] {
        Database database(m_path);
        database.run("BEGIN IMMEDIATE");
        for (const QUuid& take : std::exchange(m_deletedTakes, {})) {
            database.run(
                "DELETE FROM sounds WHERE take = ? AND NOT EXISTS (SELECT 1 FROM takes WHERE id = take)",
                {textOf(take)});
        }
        database.run("COMMIT");
    });
}

} // namespace railsback
