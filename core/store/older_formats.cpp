#include "core/store/older_formats.h"

#include "core/store/log_tables.h"
#include "core/store/recording_tables.h"
#include "core/visit/pitches.h"
#include "core/visit/readings.h"
#include "core/visit/recordings.h"

#include <QSqlQuery>

namespace railsback::schema {

namespace {

/// No overpull is larger: it is the highest cap that can be set.
constexpr Cents largestOverpull{50};

/// What format 2 kept of a visit's pitches.
struct OldPitches {
    QList<Pass> passes;
    /// The display's first figures, before any pin was turned.
    Readings found;
    /// The latest pitches since then, less any overpull.
    Readings sinceTuning;
};

/// Format 1 kept one reading for each key, and no passes.
OldPitches pitchesOfFormat1(Database& database, const Visit& visit, Remarks& remarks) {
    Pass pass{visit.tuning().settings.overpull ? Pass::Kind::Rough : Pass::Kind::Fine};
    forEachRowOf(
        database, visit, "readings", "SELECT midi, f1_hz FROM readings WHERE session = ?", readingName,
        [&](const QSqlQuery& row) { pass.readings.insert(pitchIn(row)); }, remarks);
    return {.passes = pass.readings.empty() ? QList<Pass>() : QList{pass}};
}

OldPitches pitchesOfFormat2(Database& database, const Visit& visit, Remarks& remarks) {
    OldPitches old;
    for (const Pass::Kind kind : passKindsIn(database, visit, remarks)) {
        old.passes << Pass{kind};
    }
    forEachRowOf(
        database, visit, "readings", "SELECT * FROM readings WHERE session = ?", readingName,
        [&](const QSqlQuery& row) {
            if (const int index = row.value("pass").toInt(); index >= 0 && index < old.passes.size()) {
                old.passes[index].readings.insert(pitchIn(row));
                if (!row.isNull("in_tune_hz")) {
                    old.passes[index].lastInTune.insert(pitchIn(row, "in_tune_hz"));
                }
            }
        },
        remarks);
    const QMap<QString, Readings*> roles{{"found", &old.found}, {"since-tuning", &old.sinceTuning}};
    forEachRowOf(
        database, visit, "pitches", "SELECT * FROM pitches WHERE session = ?", readingName,
        [&](const QSqlQuery& row) {
            if (Readings* role = roles.value(row.value("role").toString())) {
                role->insert(pitchIn(row));
            }
        },
        remarks);
    return old;
}

void logPasses(Visit& visit, const OldPitches& old) {
    for (const auto& [key, pitch] : old.found) {
        visit.log << readingOf(key, pitch, 0, Observation::Pin::Untouched);
    }
    for (const Pass& pass : old.passes) {
        addPass(visit, pass);
    }
    for (Observation& each : visit.log) {
        if (each.overpull && old.sinceTuning.contains(each.key) && each.pass == visit.pass()) {
            const Cents lost = interval(old.sinceTuning.at(each.key), each.pitch);
            each.overpull = abs(lost) <= largestOverpull ? lost : Cents{};
        }
    }
}

/// Both formats kept the whole path of each recording's file.
void removeFolders(Database& database, const QString& table) {
    QList<std::pair<QVariant, QString>> files;
    database.forEachRow(QString("SELECT rowid, file FROM %1").arg(table), {}, [&](const QSqlQuery& row) {
        files.emplaceBack(row.value(0), row.value(1).toString());
    });
    for (const auto& [row, path] : std::as_const(files)) {
        if (const QString name = withoutFolders(path); name != path) {
            database.run(QString("UPDATE %1 SET file = ? WHERE rowid = ?").arg(table), {name, row});
        }
    }
}

} // namespace

void readLogOfOlderFormat(Database& database, Visit& visit, const QList<QUuid>& recordedSinceTuning,
                          Remarks& remarks) {
    const bool isFormat1 = database.version() == 1;
    const OldPitches old =
        isFormat1 ? pitchesOfFormat1(database, visit, remarks) : pitchesOfFormat2(database, visit, remarks);
    const QList<Recording> recordings = visit.recordings;
    for (const Recording& each : recordings) {
        if (each.isOwn() && !recordedSinceTuning.contains(each.id)) {
            visit.log << observationOf(each, 0, Observation::Pin::Untouched);
        }
    }
    logPasses(visit, old);
    // Which came later, a key's reading or its recording, is not known. The reading is what was shown as left.
    const Readings left = pitchesLeft(visit);
    for (const Recording& each : recordings) {
        const auto latest = old.sinceTuning.find(each.key);
        if (recordedSinceTuning.contains(each.id) && !left.contains(each.key) &&
            latest != old.sinceTuning.end() && latest->second == each.note.measurement.firstPartial) {
            visit.log << observationOf(
                each, visit.pass(), left.empty() ? Observation::Pin::TurnedUnheard : Observation::Pin::Turned);
        }
    }
    // Each program that reads the file must come to the same rows.
    for (qsizetype i = 0; i < visit.log.size(); ++i) {
        if (visit.log[i].isReading()) {
            visit.log[i].id = QUuid::createUuidV5(visit.id, QByteArray::number(i));
        }
    }
    if (visit.held && isFormat1) {
        visit.held = visit.recordings;
    }
}

void upgradeTables(Database& database) {
    const auto has = [&](const QString& table, const char* column) {
        return database.textsOf(QString("SELECT name FROM pragma_table_info('%1')").arg(table))
            .contains(column);
    };
    if (database.version() == 1) {
        database.run("ALTER TABLE sessions ADD COLUMN contact TEXT");
        createRecordingTable(database, "held_takes");
    } else {
        database.run("DROP TABLE IF EXISTS passes");
        database.run("DROP TABLE IF EXISTS pitches");
    }
    for (const QString table : {"takes", "held_takes"}) {
        if (has(table, "since_tuning")) {
            database.run(QString("ALTER TABLE %1 DROP COLUMN since_tuning").arg(table));
        }
        if (!has(table, "music_blows")) {
            database.run(QString("ALTER TABLE %1 ADD COLUMN music_blows INTEGER").arg(table));
        }
        removeFolders(database, table);
    }
    database.run("ALTER TABLE sessions ADD COLUMN strings INTEGER");
    database.run("ALTER TABLE sessions ADD COLUMN for_owner TEXT");
    database.run("ALTER TABLE tunings ADD COLUMN usual_a4_hz REAL");
    database.run("DROP TABLE IF EXISTS readings");
    createLogTables(database);
    database.run(QString("PRAGMA user_version = %1").arg(Database::formatVersion));
}

} // namespace railsback::schema
