#include "core/project/pass_tables.h"

namespace railsback::schema {

namespace {

std::pair<Key, Hertz> pitchIn(const QSqlQuery& row, const char* column = "f1_hz") {
    const int midi = row.value("midi").toInt();
    const double hertz = row.value(column).toDouble();
    require(within(midi, 0, 127) && within(hertz, 5, 3e4), Database::tr("a reading is impossible"));
    return {Key{midi}, Hertz{hertz}};
}

/// The `role` of each set of pitches in the `pitches` table. `Holder` is a Session, const or not.
template <typename Holder>
auto pitchesByRole(Holder& session) {
    std::map<QString, decltype(&session.readAsFound)> roles{{"found", &session.readAsFound},
                                                            {"since-tuning", &session.heardSinceTuning}};
    if (session.held) {
        roles["held"] = &session.held->standing;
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

std::vector<SessionRows> passRowsOf(const Session& session) {
    const QString id = textOf(session.id);
    SessionRows passes{"passes", {"position"}};
    SessionRows readings{"readings", {"pass", "midi"}};
    SessionRows pitches{"pitches", {"role", "midi"}};
    for (int i = 0; i < session.passes.size(); ++i) {
        const Pass& pass = session.passes[i];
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
    for (const auto& [role, heard] : pitchesByRole(session)) {
        for (const auto& [key, pitch] : heard->asKeyValueRange()) {
            pitches.rows.push_back(
                {{"session", id}, {"role", role}, {"midi", key.midi}, {"f1_hz", pitch.value}});
        }
    }
    return {passes, readings, pitches};
}

bool haveSamePassRows(const Session& one, const Session& other) {
    return one.passes == other.passes && one.readAsFound == other.readAsFound &&
           one.heardSinceTuning == other.heardSinceTuning &&
           one.held.value_or(HeldBasis{}).standing == other.held.value_or(HeldBasis{}).standing;
}

void readPasses(Database& database, Session& session) {
    const QString id = textOf(session.id);
    database.forEachRow("SELECT * FROM passes WHERE session = ? ORDER BY position", {id},
                        [&](const QSqlQuery& row) {
                            const int kind = row.value("kind").toInt();
                            require(within(kind, 0, static_cast<int>(Pass::Kind::Fine)),
                                    Database::tr("a pass is of an unknown kind"));
                            session.passes << Pass{static_cast<Pass::Kind>(kind)};
                        });
    database.forEachRow("SELECT * FROM readings WHERE session = ?", {id}, [&](const QSqlQuery& row) {
        // Another program may have begun a pass in place of the one that this reading was written to.
        if (const int index = row.value("pass").toInt(); index >= 0 && index < session.passes.size()) {
            const auto [key, pitch] = pitchIn(row);
            session.passes[index].readings[key] = pitch;
            if (!row.isNull("in_tune_hz")) {
                session.passes[index].lastInTune.insert(pitchIn(row, "in_tune_hz"));
            }
        }
    });
    const auto roles = pitchesByRole(session);
    database.forEachRow("SELECT * FROM pitches WHERE session = ?", {id}, [&](const QSqlQuery& row) {
        if (const auto role = roles.find(row.value("role").toString()); role != roles.end()) {
            const auto [key, pitch] = pitchIn(row);
            role->second->insert(key, pitch);
        }
    });
}

void readReadingsOfFormat1(Database& database, Session& session) {
    Pass pass{session.tuning().settings.overpull ? Pass::Kind::Rough : Pass::Kind::Fine};
    database.forEachRow("SELECT midi, f1_hz FROM readings WHERE session = ?", {textOf(session.id)},
                        [&](const QSqlQuery& row) { pass.readings.insert(pitchIn(row)); });
    if (!pass.readings.empty()) {
        session.passes << pass;
        session.heardSinceTuning = SharedPitches(pass.readings);
    }
    if (!session.held) {
        return;
    }
    session.held->takes = session.takes;
    for (const Key key : Compass{keys::C0, keys::B8}.keys()) {
        if (const Take* take = session.takeInUse(key); take != nullptr && take->when() == Take::When::AsFound) {
            session.held->standing[key] = take->note.measurement.firstPartial;
        }
    }
}

} // namespace railsback::schema
