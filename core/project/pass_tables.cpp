#include "core/project/pass_tables.h"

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

void readPasses(Database& database, Session& session, Remarks& remarks) {
    forEachRowOf(
        database, session, "passes", "SELECT * FROM passes WHERE session = ? ORDER BY position",
        [](const QSqlQuery&) { return Database::tr("the kind of a pass"); },
        [&](const QSqlQuery& row) {
            // The readings know their pass by its place, so a damaged one must keep it.
            session.passes << Pass{Pass::Kind::Fine};
            const int kind = row.value("kind").toInt();
            require(within(kind, 0, static_cast<int>(Pass::Kind::Fine)),
                    Database::tr("it is unknown, and the pass counts as a fine one"));
            session.passes.back().kind = static_cast<Pass::Kind>(kind);
        },
        remarks);
    forEachRowOf(
        database, session, "readings", "SELECT * FROM readings WHERE session = ?", readingName,
        [&](const QSqlQuery& row) {
            // Another program may have begun a pass in place of the one that this reading was written to.
            if (const int index = row.value("pass").toInt(); index >= 0 && index < session.passes.size()) {
                const auto [key, pitch] = pitchIn(row);
                session.passes[index].readings[key] = pitch;
                if (!row.isNull("in_tune_hz")) {
                    session.passes[index].lastInTune.insert(pitchIn(row, "in_tune_hz"));
                }
            }
        },
        remarks);
    const auto roles = pitchesByRole(session);
    forEachRowOf(
        database, session, "pitches", "SELECT * FROM pitches WHERE session = ?", readingName,
        [&](const QSqlQuery& row) {
            if (const auto role = roles.find(row.value("role").toString()); role != roles.end()) {
                const auto [key, pitch] = pitchIn(row);
                role->second->insert(key, pitch);
            }
        },
        remarks);
}

void readReadingsOfFormat1(Database& database, Session& session, Remarks& remarks) {
    Pass pass{session.tuning().settings.overpull ? Pass::Kind::Rough : Pass::Kind::Fine};
    forEachRowOf(
        database, session, "readings", "SELECT midi, f1_hz FROM readings WHERE session = ?", readingName,
        [&](const QSqlQuery& row) { pass.readings.insert(pitchIn(row)); }, remarks);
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
