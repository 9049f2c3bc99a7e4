#include "core/project/project_file.h"

#include "core/audio/sound_packing.h"
#include "core/base/parallel.h"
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

TakeSound::Source storedSound(const QString& path, const QUuid& take) {
    return [=] {
        return attempt(ProjectFile::tr("%1 cannot be read: %2"), path,
                       [&] {
                           PackedSound packed;
                           Database(path).forEachRow("SELECT codec, rate_hz, bytes FROM sounds WHERE take = ?",
                                                     {textOf(take)}, [&](const QSqlQuery& row) {
                                                         packed = {row.value(0).toString(),
                                                                   Hertz{row.value(1).toDouble()},
                                                                   row.value(2).toByteArray()};
                                                     });
                           return packed;
                       })
            .and_then(unpack);
    };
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

/// The statements that turn one project's rows into another's.
class Changes {
public:
    Changes(const Project* before, const Project& after) {
        const QVariantMap old = before != nullptr ? schema::entriesOf(*before) : QVariantMap();
        const QVariantMap now = schema::entriesOf(after);
        for (auto entry = now.begin(); entry != now.end(); ++entry) {
            if (!old.contains(entry.key()) || old[entry.key()] != entry.value()) {
                put("instrument", {{"name", entry.key()}, {"value", entry.value()}});
            }
        }
        const QList<Session> sessions = before != nullptr ? before->sessions : QList<Session>();
        for (const Session& session : sessions) {
            if (std::ranges::count(after.sessions, session.id, &Session::id) == 0) {
                remove(session);
            }
        }
        for (qsizetype i = 0; i < after.sessions.size(); ++i) {
            const Session& session = after.sessions[i];
            const auto was = std::ranges::find(sessions, session.id, &Session::id);
            const std::size_t count = m_steps.size();
            update(was != sessions.end() ? *was : Session{.tunings = {}}, session);
            if (m_steps.size() > count || was == sessions.end() ||
                schema::rowOf(*was, was - sessions.begin()) != schema::rowOf(session, i)) {
                put("sessions", schema::rowOf(session, i));
            }
        }
    }

    void applyTo(const QString& path) const {
        if (m_steps.empty()) {
            return;
        }
        Database database(path);
        database.run("BEGIN IMMEDIATE");
        for (const auto& step : m_steps) {
            step(database);
        }
        database.run("COMMIT");
    }

private:
    void put(const QString& table, const Database::Row& row) {
        m_steps.emplace_back([=](Database& database) { database.put(table, row); });
    }
    void run(const QString& statement, const QVariantList& values) {
        m_steps.emplace_back([=](Database& database) { database.run(statement, values); });
    }

    /// A session stays if another program has put takes into it meanwhile.
    void remove(const Session& session) {
        update(session, {.id = session.id, .tunings = {}});
        run("DELETE FROM sessions WHERE id = ? AND NOT EXISTS (SELECT 1 FROM takes WHERE session = "
            "sessions.id)",
            {textOf(session.id)});
    }

    void update(const Session& was, const Session& session) {
        if (!was.takes.isSharedWith(session.takes)) {
            updateTakes(was, session);
        }
        for (const auto& [key, pitch] : was.readings) {
            if (!session.readings.contains(key)) {
                run("DELETE FROM readings WHERE session = ? AND midi = ?", {textOf(session.id), key.midi});
            }
        }
        for (const auto& [key, pitch] : session.readings) {
            if (!was.readings.contains(key) || was.readings.at(key) != pitch) {
                put("readings", {{"session", textOf(session.id)}, {"midi", key.midi}, {"f1_hz", pitch.value}});
            }
        }
        for (std::size_t i = 0; i < session.tunings.size(); ++i) {
            if (i >= was.tunings.size() || was.tunings[i] != session.tunings[i]) {
                put("tunings", schema::rowOf(session.tunings[i], session, static_cast<qsizetype>(i)));
            }
        }
        if (was.tunings.size() > session.tunings.size()) {
            run("DELETE FROM tunings WHERE session = ? AND position >= ?",
                {textOf(session.id), static_cast<int>(session.tunings.size())});
        }
    }

    void updateTakes(const Session& was, const Session& session) {
        for (const Take& take : was.takes) {
            if (std::ranges::count(session.takes, take.id, &Take::id) == 0) {
                run("DELETE FROM takes WHERE session = ? AND id = ?", {textOf(session.id), textOf(take.id)});
            }
        }
        for (qsizetype i = 0; i < session.takes.size(); ++i) {
            const Database::Row row = schema::rowOf(session.takes[i], session, i);
            if (i >= was.takes.size() || schema::rowOf(was.takes[i], session, i) != row) {
                put("takes", row);
            }
        }
    }

    std::vector<std::function<void(Database&)>> m_steps;
};

} // namespace

ProjectFile::ProjectFile(const QString& path) : m_path(QFileInfo(path).absoluteFilePath()) {}

Result<ProjectFile> ProjectFile::open(const QString& path) {
    return attempt(tr("%1 cannot be opened: %2"), path, [&] {
        ProjectFile file(path);
        Database database(path);
        file.m_saved = schema::read(
            database, [&](const QUuid& take) { return TakeSound(storedSound(file.m_path, take)); },
            file.m_warnings);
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
    draft.m_path = QFileInfo(path).absoluteFilePath();
    return outcome.map([&] { return draft; });
}

Result<> ProjectFile::save(const Project& project) {
    return attempt(tr("%1 cannot be written: %2"), m_path, [&] {
        write(project, false);
        takeOverSounds();
    });
}

void ProjectFile::write(const Project& project, bool isNew) {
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
    Changes(isNew ? nullptr : &m_saved, project).applyTo(m_path);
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
            take->sound.moveTo(storedSound(m_path, take->id));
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
