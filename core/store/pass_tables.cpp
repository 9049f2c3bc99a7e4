#include "core/store/pass_tables.h"

namespace railsback::schema {

namespace {

std::pair<Key, Hertz> pitchIn(const QSqlQuery& row, const char* column = "f1_hz") {
    const int midi = row.value("midi").toInt();
    const double hertz = row.value(column).toDouble();
    require(within(midi, 0, 127) && within(hertz, 5, 3e4), Database::tr("its pitch is impossible"));
    return {Key{midi}, Hertz{hertz}};
}

QString readingName(const QSqlQuery& row) {
    return Database::tr("a reading of %1").arg(keyIn(row));
}

/// The `role` of each set of pitches in the `pitches` table. `Holder` is a Visit, const or not.
template <typename Holder>
auto pitchesByRole(Holder& visit) {
    std::map<QString, decltype(&visit.readAsFound)> roles{{"found", &visit.readAsFound},
                                                          {"since-tuning", &visit.heardSinceTuning}};
    if (visit.held) {
        roles["held"] = &visit.held->standing;
    }
    return roles;
}

} // namespace

void createPassTables(Database& database) {
    database.run(
        "CREATE TABLE passes (session TEXT, position INTEGER, kind INTEGER, PRIMARY KEY (session, position))");
    database.run(
        "CREATE TABLE readings (session TEXT, pass INTEGER, midi INTEGER, f1_hz REAL, in_tune_hz REAL, "
        "PRIMARY KEY (session, pass, midi))");
    database.run("CREATE TABLE pitches (session TEXT, role TEXT, midi INTEGER, f1_hz REAL, "
                 "PRIMARY KEY (session, role, midi))");
}

std::vector<VisitRows> passRowsOf(const Visit& visit) {
    const QString id = textOf(visit.id);
    VisitRows passes{"passes", {"position"}};
    VisitRows readings{"readings", {"pass", "midi"}};
    VisitRows pitches{"pitches", {"role", "midi"}};
    for (int i = 0; i < visit.passes.size(); ++i) {
        const Pass& pass = visit.passes[i];
        passes.rows.push_back({{"session", id}, {"position", i}, {"kind", static_cast<int>(pass.kind)}});
        for (const auto& [key, pitch] : pass.readings) {
            readings.rows.push_back(
                {{"session", id},
                 {"pass", i},
                 {"midi", key.midi},
                 {"f1_hz", pitch.value},
                 {"in_tune_hz", pass.lastInTune.contains(key) ? pass.lastInTune.at(key).value : QVariant()}});
        }
    }
    for (const auto& [role, heard] : pitchesByRole(visit)) {
        for (const auto& [key, pitch] : heard->asKeyValueRange()) {
            pitches.rows.push_back(
                {{"session", id}, {"role", role}, {"midi", key.midi}, {"f1_hz", pitch.value}});
        }
    }
    return {passes, readings, pitches};
}

bool haveSamePassRows(const Visit& one, const Visit& other) {
    return one.passes == other.passes && one.readAsFound == other.readAsFound &&
           one.heardSinceTuning == other.heardSinceTuning &&
           one.held.value_or(HeldBasis{}).standing == other.held.value_or(HeldBasis{}).standing;
}

void readPasses(Database& database, Visit& visit, Remarks& remarks) {
    forEachRowOf(
        database, visit, "passes", "SELECT * FROM passes WHERE session = ? ORDER BY position",
        [](const QSqlQuery&) { return Database::tr("the kind of a pass"); },
        [&](const QSqlQuery& row) {
            // The readings know their pass by its place, so a damaged one must keep it.
            visit.passes << Pass{Pass::Kind::Fine};
            const int kind = row.value("kind").toInt();
            require(within(kind, 0, static_cast<int>(Pass::Kind::Fine)),
                    Database::tr("it is unknown, and the pass counts as a fine one"));
            visit.passes.back().kind = static_cast<Pass::Kind>(kind);
        },
        remarks);
    forEachRowOf(
        database, visit, "readings", "SELECT * FROM readings WHERE session = ?", readingName,
        [&](const QSqlQuery& row) {
            // Another program may have begun a pass in place of the one that this reading was written to.
            if (const int index = row.value("pass").toInt(); index >= 0 && index < visit.passes.size()) {
                const auto [key, pitch] = pitchIn(row);
                visit.passes[index].readings[key] = pitch;
                if (!row.isNull("in_tune_hz")) {
                    visit.passes[index].lastInTune.insert(pitchIn(row, "in_tune_hz"));
                }
            }
        },
        remarks);
    const auto roles = pitchesByRole(visit);
    forEachRowOf(
        database, visit, "pitches", "SELECT * FROM pitches WHERE session = ?", readingName,
        [&](const QSqlQuery& row) {
            if (const auto role = roles.find(row.value("role").toString()); role != roles.end()) {
                const auto [key, pitch] = pitchIn(row);
                role->second->insert(key, pitch);
            }
        },
        remarks);
}

void readReadingsOfFormat1(Database& database, Visit& visit, Remarks& remarks) {
    Pass pass{visit.tuning().settings.overpull ? Pass::Kind::Rough : Pass::Kind::Fine};
    forEachRowOf(
        database, visit, "readings", "SELECT midi, f1_hz FROM readings WHERE session = ?", readingName,
        [&](const QSqlQuery& row) { pass.readings.insert(pitchIn(row)); }, remarks);
    if (!pass.readings.empty()) {
        visit.passes << pass;
        visit.heardSinceTuning = SharedPitches(pass.readings);
    }
    if (!visit.held) {
        return;
    }
    visit.held->recordings = visit.recordings;
    for (const Key key : Compass{keys::C0, keys::B8}.keys()) {
        if (const Recording* recording = visit.recordingInUse(key);
            recording != nullptr && recording->when() == Recording::When::AsFound) {
            visit.held->standing[key] = recording->note.measurement.firstPartial;
        }
    }
}

} // namespace railsback::schema
