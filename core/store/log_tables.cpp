#include "core/store/log_tables.h"

#include "core/store/schema.h"

#include <QSqlQuery>
#include <QSqlRecord>

namespace railsback::schema {

namespace {

Observation observationIn(const QSqlQuery& row, const Visit& visit) {
    const QSqlRecord record = row.record();
    const auto [key, pitch] = pitchIn(row);
    return {.id = idIn(record),
            .key = key,
            .pitch = pitch,
            .uncertainty = {numberIn(record, "uncertainty_cents", 0, 1e6)},
            .source = static_cast<Observation::Source>(
                numberIn(record, "source", 0, static_cast<int>(Observation::Source::Music))),
            // Another program may have taken back the pass that this was heard in.
            .pass = std::clamp(row.value("pass").toInt(), 0, visit.pass()),
            .pin = static_cast<Observation::Pin>(
                numberIn(record, "pin", 0, static_cast<int>(Observation::Pin::TurnedUnheard))),
            .inTune = row.value("in_tune").toBool(),
            .overpull = row.isNull("overpull_cents")
                            ? std::nullopt
                            : std::optional(Cents{numberIn(record, "overpull_cents", -100, 100)}),
            .inharmonicity = row.isNull("inharmonicity")
                                 ? std::nullopt
                                 : std::optional(Inharmonicity{numberIn(record, "inharmonicity", 1e-9, 1)})};
}

} // namespace

std::pair<Key, Hertz> pitchIn(const QSqlQuery& row, const char* column) {
    const int midi = row.value("midi").toInt();
    const double hertz = row.value(column).toDouble();
    require(within(midi, 0, 127) && within(hertz, 5, 3e4), Database::tr("its pitch is impossible"));
    return {Key{midi}, Hertz{hertz}};
}

QString readingName(const QSqlQuery& row) {
    return Database::tr("a reading of %1").arg(keyIn(row));
}

void createLogTables(Database& database) {
    database.run(
        "CREATE TABLE passes (session TEXT, position INTEGER, kind INTEGER, PRIMARY KEY (session, position))");
    database.run(
        "CREATE TABLE observations (session TEXT, id TEXT, position INTEGER, midi INTEGER, f1_hz REAL, "
        "uncertainty_cents REAL, source INTEGER, pass INTEGER, pin INTEGER, in_tune INTEGER, "
        "overpull_cents REAL, inharmonicity REAL, PRIMARY KEY (session, id))");
}

std::vector<VisitRows> logRowsOf(const Visit& visit) {
    const QString id = textOf(visit.id);
    VisitRows passes{"passes", {"position"}};
    VisitRows observations{"observations", {"id"}};

    for (int i = 0; i < visit.passes.size(); ++i) {
        passes.rows.push_back({{"session", id}, {"position", i}, {"kind", static_cast<int>(visit.passes[i])}});
    }
    for (int i = 0; i < visit.log.size(); ++i) {
        const Observation& heard = visit.log[i];
        observations.rows.push_back(
            {{"session", id},
             {"id", textOf(heard.id)},
             {"position", i},
             {"midi", heard.key.midi},
             {"f1_hz", heard.pitch.value},
             {"uncertainty_cents", heard.uncertainty.value},
             {"source", static_cast<int>(heard.source)},
             {"pass", heard.pass},
             {"pin", static_cast<int>(heard.pin)},
             {"in_tune", heard.inTune},
             {"overpull_cents", heard.overpull ? heard.overpull->value : QVariant()},
             {"inharmonicity", heard.inharmonicity ? heard.inharmonicity->value : QVariant()}});
    }
    return {passes, observations};
}

bool haveSameLogRows(const Visit& one, const Visit& other) {
    return one.passes == other.passes && one.log == other.log;
}

QList<Pass::Kind> passKindsIn(Database& database, const Visit& visit, Remarks& remarks) {
    QList<Pass::Kind> kinds;
    forEachRowOf(
        database, visit, "passes", "SELECT * FROM passes WHERE session = ? ORDER BY position",
        [](const QSqlQuery&) { return Database::tr("the kind of a pass"); },
        [&](const QSqlQuery& row) {
            // The readings know their pass by its place, so a damaged one must keep it.
            kinds << Pass::Kind::Fine;
            const int kind = row.value("kind").toInt();
            require(within(kind, 0, static_cast<int>(Pass::Kind::Fine)),
                    Database::tr("it is unknown, and the pass counts as a fine one"));
            kinds.back() = static_cast<Pass::Kind>(kind);
        },
        remarks);
    return kinds;
}

void readLog(Database& database, Visit& visit, Remarks& remarks) {
    if (const QList<Pass::Kind> kinds = passKindsIn(database, visit, remarks); !kinds.isEmpty()) {
        visit.passes = kinds;
    }
    const QList<QUuid> ids = idsOf(visit.recordings);
    const QSet<QUuid> recordings(ids.begin(), ids.end());
    forEachRowOf(
        database, visit, "observations", "SELECT * FROM observations WHERE session = ? ORDER BY position, id",
        readingName,
        [&](const QSqlQuery& row) {
            // That of a damaged recording is left out with it.
            if (const Observation heard = observationIn(row, visit);
                heard.isReading() || recordings.contains(heard.id)) {
                visit.log << heard;
            }
        },
        remarks);
}

} // namespace railsback::schema
