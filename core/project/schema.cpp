#include "core/project/schema.h"

#include "core/project/pass_tables.h"
#include "core/project/settings_json.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QSqlRecord>
#include <QtEndian>

namespace railsback::schema {

namespace {

constexpr qsizetype partialBytes = 4 * sizeof(double);

constexpr std::array instrumentTexts{std::pair{"make", &Instrument::make},
                                     std::pair{"model", &Instrument::model},
                                     std::pair{"serial_number", &Instrument::serialNumber},
                                     std::pair{"owner", &Instrument::owner},
                                     std::pair{"place", &Instrument::place},
                                     std::pair{"notes", &Instrument::notes}};

QByteArray bytesOf(const std::vector<Partial>& partials) {
    QByteArray bytes(std::ssize(partials) * partialBytes, '\0');
    char* next = bytes.data();
    for (const Partial& partial : partials) {
        const std::array fields{static_cast<double>(partial.number), partial.frequency.value,
                                partial.level.value, partial.uncertainty.value};
        qToLittleEndian<quint64>(fields.data(), 4, std::exchange(next, next + partialBytes));
    }
    return bytes;
}

std::vector<Partial> partialsIn(const QByteArray& bytes) {
    require(bytes.size() % partialBytes == 0, Database::tr("its partials are cut off"));
    std::vector<Partial> partials;
    for (qsizetype at = 0; at < bytes.size(); at += partialBytes) {
        std::array<double, 4> fields{};
        qFromLittleEndian<quint64>(bytes.constData() + at, 4, fields.data());
        require(within(fields[0], 1, 200) && within(fields[1], 1, 1e6) && within(fields[2], -400, 1) &&
                    within(fields[3], 1e-9, 1e6),
                Database::tr("it has an impossible partial"));
        partials.push_back(
            {static_cast<int>(fields[0]), Hertz{fields[1]}, Decibels{fields[2]}, Cents{fields[3]}});
    }
    return partials;
}

Instrument instrumentIn(const QVariantMap& entries, Remarks& remarks) {
    Instrument instrument;
    for (const auto& [name, member] : instrumentTexts) {
        instrument.*member = entries[name].toString();
    }
    const auto keyOf = [&](const char* name, Key usual) {
        return entries[name].isNull() ? usual : Key{std::clamp(entries[name].toInt(), 0, 127)};
    };
    remarks.unlessDamaged(
        [] { return Database::tr("the piano's compass"); },
        [&] {
            const Compass compass{keyOf("lowest_midi", keys::A0), keyOf("highest_midi", keys::C8)};
            require(compass.isValid(), Database::tr("it is impossible, and 88 keys stand in for it"));
            instrument.compass = compass;
        });
    instrument.lastSingleString = keyOf("last_single_string_midi", instrument.lastSingleString);
    instrument.lastBichord = keyOf("last_bichord_midi", instrument.lastBichord);
    if (!entries["last_wound_midi"].isNull()) {
        instrument.stringing.lastWoundKey = keyOf("last_wound_midi", {});
    }
    instrument.stringing.noWoundStrings = entries["no_wound_strings"].toBool();
    instrument.stringing.kind = instrumentKindNamed(entries["kind"].toString().toStdString());
    return instrument;
}

QUuid idIn(const QSqlRecord& row) {
    const QUuid id(row.value("id").toString());
    require(!id.isNull(), Database::tr("its id is impossible"));
    return id;
}

Take takeIn(const QSqlRecord& row) {
    const auto number = [&](const char* column, double least, double most) {
        const double value = row.value(column).toDouble();
        if (!within(value, least, most)) {
            require(false, Database::tr("its %1 is impossible").arg(column));
        }
        return value;
    };
    Measurement measured{.firstPartial = {number("f1_hz", 5, 3e4)},
                         .pitchUncertainty = {number("f1_uncertainty_cents", 0, 1e6)},
                         .inharmonicityUncertainty = number("inharmonicity_uncertainty", 0, 100),
                         .partials = partialsIn(row.value("partials").toByteArray()),
                         .clearance = {number("clearance_db", -400, 400)},
                         .earlier = row.value("earlier").toBool(),
                         .musicBlows = static_cast<int>(number("music_blows", 0, 1e7))};
    if (!row.isNull("inharmonicity")) {
        measured.inharmonicity = {number("inharmonicity", 1e-9, 1)};
    }
    return {.id = idIn(row),
            .key = {static_cast<int>(number("midi", 0, 127))},
            .namedBySound = row.value("named_by_sound").toBool(),
            .excluded = row.value("excluded").toBool(),
            .sinceTuning = row.value("since_tuning").toBool(),
            .note = {std::move(measured),
                     static_cast<Flaw>(number("flaw", 0, static_cast<int>(Flaw::OtherInstrument))),
                     {number("duration_s", 0, 1e4)},
                     {number("level_db", -400, 400)},
                     row.value("analyser").toInt()},
            .file = row.value("file").toString(),
            .start = {number("start_s", 0, 1e7)},
            .lead = {number("lead_s", 0, 1e4)}};
}

QVariant jsonOf(const std::optional<Curve>& curve) {
    if (!curve) {
        return {};
    }
    QJsonArray cents;
    for (const Cents offset : *curve) {
        cents << offset.value;
    }
    return QString(QJsonDocument(QJsonObject{{"lowest_midi", curve->compass().lowest.midi}, {"cents", cents}})
                       .toJson(QJsonDocument::Compact));
}

/// A curve that does not fit is simply computed again.
std::optional<Curve> curveIn(const QVariant& text, Compass compass) {
    const QJsonObject json = QJsonDocument::fromJson(text.toByteArray()).object();
    const QJsonArray cents = json["cents"].toArray();
    if (json["lowest_midi"].toInt() != compass.lowest.midi || cents.size() != compass.size()) {
        return std::nullopt;
    }
    Curve curve(compass);
    for (const Key key : compass.keys()) {
        curve[key].value = cents[compass.indexOf(key)].toDouble(NAN);
        if (!within(curve[key].value, -2400, 2400)) {
            return std::nullopt;
        }
    }
    return curve;
}

Tuning tuningIn(const QSqlRecord& row, Compass compass, QStringList& warnings) {
    QJsonParseError error;
    QJsonObject json = QJsonDocument::fromJson(row.value("settings").toByteArray(), &error).object();
    Tuning tuning{.name = row.value("name").toString(),
                  .settings = takeSettings(json),
                  .curve = curveIn(row.value("curve"), compass),
                  .outdated = row.value("outdated").toBool()};
    if (error.error != QJsonParseError::NoError) {
        warnings << Database::tr("a tuning's settings cannot be read, and the defaults stand in for them");
    }
    for (const QString& name : json.keys()) {
        warnings << Database::tr("the setting \"%1\" or its value is unknown to this version, and is ignored")
                        .arg(name.left(40));
    }
    tuning.foreignSettings = json.toVariantMap();
    return tuning;
}

void createTakeTable(Database& database, const QString& name) {
    database.run(
        QString("CREATE TABLE %1 (session TEXT, earlier INTEGER, id TEXT, position INTEGER, midi INTEGER, "
                "named_by_sound INTEGER, excluded INTEGER, file TEXT, start_s REAL, lead_s REAL, "
                "analyser INTEGER, flaw INTEGER, duration_s REAL, level_db REAL, f1_hz REAL, "
                "f1_uncertainty_cents REAL, inharmonicity REAL, inharmonicity_uncertainty REAL, "
                "clearance_db REAL, partials BLOB, since_tuning INTEGER, music_blows INTEGER, PRIMARY KEY "
                "(session, id))")
            .arg(name));
}

void readSession(Database& database, Session& session, Compass compass,
                 const std::function<TakeSound(const QUuid&)>& soundOf, Remarks& remarks) {
    const auto takeName = [](const QSqlQuery& row) { return Database::tr("a take of %1").arg(keyIn(row)); };
    forEachRowOf(
        database, session, "takes", "SELECT * FROM takes WHERE session = ? ORDER BY position, id", takeName,
        [&](const QSqlQuery& row) {
            Take& take = session.takes.emplace_back(takeIn(row.record()));
            take.sound = soundOf(take.id);
        },
        remarks);
    forEachRowOf(
        database, session, "tunings", "SELECT * FROM tunings WHERE session = ? ORDER BY position",
        [](const QSqlQuery&) { return Database::tr("a tuning"); },
        [&](const QSqlQuery& row) {
            session.tunings.push_back(tuningIn(row.record(), compass, remarks.warnings));
        },
        remarks);
    session.tunings.resize(std::max<std::size_t>(1, session.tunings.size()));
    session.currentTuning = std::clamp(session.currentTuning, 0, static_cast<int>(session.tunings.size()) - 1);
    if (database.version() < 2) {
        readReadingsOfFormat1(database, session, remarks);
        return;
    }
    readPasses(database, session, remarks);
    if (session.held) {
        forEachRowOf(
            database, session, "held_takes", "SELECT * FROM held_takes WHERE session = ? ORDER BY position, id",
            takeName, [&](const QSqlQuery& row) { session.held->takes << takeIn(row.record()); }, remarks);
    }
}

Session sessionIn(const QSqlRecord& row) {
    return {.id = idIn(row),
            .name = row.value("name").toString(),
            .date = QDate::fromString(row.value("date").toString(), Qt::ISODate),
            .technician = row.value("technician").toString(),
            .contact = row.value("contact").toString(),
            .notes = row.value("notes").toString(),
            .tunings = {},
            .currentTuning = row.value("current_tuning").toInt(),
            .held = row.value("targets_held").toBool() ? std::optional(HeldBasis{}) : std::nullopt};
}

} // namespace

void create(Database& database) {
    database.run(QString("PRAGMA application_id = %1").arg(Database::applicationId));
    database.run(QString("PRAGMA user_version = %1").arg(Database::formatVersion));
    database.run("CREATE TABLE instrument (name TEXT PRIMARY KEY, value)");
    database.run("CREATE TABLE sessions (id TEXT PRIMARY KEY, position INTEGER, name TEXT, date TEXT, "
                 "technician TEXT, notes TEXT, current_tuning INTEGER, targets_held INTEGER, contact TEXT)");
    createTakeTable(database, "takes");
    createTakeTable(database, "held_takes");
    database.run("CREATE TABLE sounds (take TEXT PRIMARY KEY, codec TEXT, rate_hz REAL, bytes BLOB)");
    database.run("CREATE TABLE tunings (session TEXT, position INTEGER, name TEXT, settings TEXT, curve TEXT, "
                 "outdated INTEGER, PRIMARY KEY (session, position))");
    createPassTables(database);
}

void upgradeFromFormat1(Database& database) {
    database.run("ALTER TABLE sessions ADD COLUMN contact TEXT");
    database.run("ALTER TABLE takes ADD COLUMN since_tuning INTEGER");
    createTakeTable(database, "held_takes");
    database.run("DROP TABLE readings");
    createPassTables(database);
    addMusicColumn(database);
    database.run("PRAGMA user_version = 2");
}

void addMusicColumn(Database& database) {
    for (const char* table : {"takes", "held_takes"}) {
        if (!database.textsOf(QString("SELECT name FROM pragma_table_info('%1')").arg(table))
                 .contains("music_blows")) {
            database.run(QString("ALTER TABLE %1 ADD COLUMN music_blows INTEGER").arg(table));
        }
    }
}

QString textOf(const QUuid& id) {
    return id.toString(QUuid::WithoutBraces);
}

QVariantMap entriesOf(const Project& project) {
    const Instrument& instrument = project.instrument;
    const Stringing& stringing = instrument.stringing;
    QVariantMap entries{
        {"lowest_midi", instrument.compass.lowest.midi},
        {"highest_midi", instrument.compass.highest.midi},
        {"last_single_string_midi", instrument.lastSingleString.midi},
        {"last_bichord_midi", instrument.lastBichord.midi},
        {"last_wound_midi", stringing.lastWoundKey ? stringing.lastWoundKey->midi : QVariant()},
        {"no_wound_strings", stringing.noWoundStrings},
        {"kind", stringing.kind ? QString::fromStdString(std::string(codeOf(*stringing.kind))) : QVariant()},
        {"current_session", textOf(project.session().id)}};
    for (const auto& [name, member] : instrumentTexts) {
        entries[name] = instrument.*member;
    }
    return entries;
}

Database::Row rowOf(const Session& session, qsizetype position) {
    return {{"id", textOf(session.id)},
            {"position", position},
            {"name", session.name},
            {"date", session.date.toString(Qt::ISODate)},
            {"technician", session.technician},
            {"notes", session.notes},
            {"current_tuning", session.currentTuning},
            {"targets_held", session.held.has_value()},
            {"contact", session.contact}};
}

Database::Row rowOf(const Take& take, const Session& session, qsizetype position) {
    const Measurement& measured = take.note.measurement;
    return {{"session", textOf(session.id)},
            {"id", textOf(take.id)},
            {"position", position},
            {"midi", take.key.midi},
            {"named_by_sound", take.namedBySound},
            {"excluded", take.excluded},
            {"earlier", measured.earlier},
            {"since_tuning", take.sinceTuning},
            {"music_blows", measured.musicBlows},
            {"file", take.file},
            {"start_s", take.start.value},
            {"lead_s", take.lead.value},
            {"analyser", take.note.analyser},
            {"flaw", static_cast<int>(take.note.flaw)},
            {"duration_s", take.note.duration.value},
            {"level_db", take.note.level.value},
            {"f1_hz", measured.firstPartial.value},
            {"f1_uncertainty_cents", measured.pitchUncertainty.value},
            {"inharmonicity", measured.inharmonicity ? measured.inharmonicity->value : QVariant()},
            {"inharmonicity_uncertainty", measured.inharmonicityUncertainty},
            {"clearance_db", measured.clearance.value},
            {"partials", bytesOf(measured.partials)}};
}

Database::Row rowOf(const Tuning& tuning, const Session& session, qsizetype position) {
    QVariantMap settings = tuning.foreignSettings;
    settings.insert(toJson(tuning.settings).toVariantMap());
    return {{"session", textOf(session.id)},
            {"position", position},
            {"name", tuning.name},
            {"settings", QString(QJsonDocument::fromVariant(settings).toJson(QJsonDocument::Compact))},
            {"curve", jsonOf(tuning.curve)},
            {"outdated", tuning.outdated}};
}

Project read(Database& database, const std::function<TakeSound(const QUuid&)>& soundOf, Remarks& remarks) {
    QVariantMap entries;
    database.forEachRow("SELECT name, value FROM instrument", {},
                        [&](const QSqlQuery& row) { entries[row.value(0).toString()] = row.value(1); });
    Project project{.instrument = instrumentIn(entries, remarks), .sessions = {}};
    database.forEachRow("SELECT * FROM sessions ORDER BY position, date, id", {}, [&](const QSqlQuery& row) {
        remarks.unlessDamaged(
            [&] { return Database::tr("the session %1").arg(row.value("date").toString().left(10)); },
            [&] { project.sessions << sessionIn(row.record()); });
    });
    remarks.unlessDamaged([] { return Database::tr("some takes"); },
                          [&] {
                              require(database
                                          .textsOf("SELECT id FROM takes WHERE NOT EXISTS "
                                                   "(SELECT 1 FROM sessions WHERE sessions.id = takes.session)")
                                          .isEmpty(),
                                      Database::tr("they belong to no session"));
                          });
    QSet<QString> sounds;
    remarks.unlessDamaged([] { return Database::tr("the takes' sounds"); },
                          [&] { sounds = database.textsOf("SELECT take FROM sounds"); });
    const auto storedSound = [&](const QUuid& take) {
        return sounds.contains(textOf(take)) ? soundOf(take) : TakeSound();
    };
    for (int i = 0; i < project.sessions.size(); ++i) {
        Session& session = project.sessions[i];
        project.currentSession =
            textOf(session.id) == entries["current_session"].toString() ? i : project.currentSession;
        readSession(database, session, project.instrument.compass, storedSound, remarks);
    }
    if (project.sessions.isEmpty()) {
        project.sessions.emplace_back();
    }
    const QVariantMap known = entriesOf(project);
    for (const QString& name : entries.keys()) {
        if (!known.contains(name) || (known[name].isNull() && !entries[name].toString().isEmpty())) {
            remarks.warnings
                << Database::tr("the setting \"%1\" or its value is unknown to this version, and is ignored")
                       .arg(name.left(40));
        }
    }
    remarks.warnings.removeDuplicates();
    remarks.damage.removeDuplicates();
    return project;
}

} // namespace railsback::schema
