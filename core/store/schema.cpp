#include "core/store/schema.h"

#include "core/store/log_tables.h"
#include "core/store/older_formats.h"
#include "core/store/piano_identity.h"
#include "core/store/recording_tables.h"
#include "core/store/settings_json.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QSqlRecord>

namespace railsback::schema {

namespace {

constexpr std::array instrumentTexts{std::pair{"make", &Instrument::make},
                                     std::pair{"model", &Instrument::model},
                                     std::pair{"serial_number", &Instrument::serialNumber},
                                     std::pair{"owner", &Instrument::owner},
                                     std::pair{"place", &Instrument::place},
                                     std::pair{"notes", &Instrument::notes}};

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
            require(compass.isValid(), Database::tr("it is impossible, so 88 keys are assumed"));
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
        warnings << Database::tr("a tuning's settings cannot be read, so the defaults are used");
    }
    for (const QString& name : json.keys()) {
        warnings << Database::tr("the setting \"%1\" or its value is unknown to this version, and is ignored")
                        .arg(name.left(40));
    }
    tuning.foreignSettings = json.toVariantMap();
    if (const double usual = row.value("usual_a4_hz").toDouble();
        within(usual, lowestConcertPitch.value, highestConcertPitch.value)) {
        tuning.usualA4 = Hertz{usual};
    }
    return tuning;
}

void readVisit(Database& database, Visit& visit, Compass compass,
               const std::function<RecordingSound(const QUuid&)>& soundOf, Remarks& remarks) {
    // Only format 2 marks them.
    QList<QUuid> sinceTuning;
    const auto recordingName = [](const QSqlQuery& row) {
        return Database::tr("a recording of %1").arg(keyIn(row));
    };
    forEachRowOf(
        database, visit, "takes", "SELECT * FROM takes WHERE session = ? ORDER BY position, id", recordingName,
        [&](const QSqlQuery& row) {
            const QSqlRecord record = row.record();
            Recording& recording = visit.recordings.emplace_back(recordingIn(record));
            recording.sound = soundOf(recording.id);
            if (record.value("since_tuning").toBool()) {
                sinceTuning << recording.id;
            }
        },
        remarks);
    forEachRowOf(
        database, visit, "tunings", "SELECT * FROM tunings WHERE session = ? ORDER BY position",
        [](const QSqlQuery&) { return Database::tr("a tuning"); },
        [&](const QSqlQuery& row) {
            visit.tunings.push_back(tuningIn(row.record(), compass, remarks.warnings));
        },
        remarks);
    visit.tunings.resize(std::max<std::size_t>(1, visit.tunings.size()));
    visit.currentTuning = std::clamp(visit.currentTuning, 0, static_cast<int>(visit.tunings.size()) - 1);
    if (database.version() < Database::formatVersion) {
        readLogOfOlderFormat(database, visit, sinceTuning, remarks);
    } else {
        readLog(database, visit, remarks);
    }
    if (visit.held && database.version() > 1) {
        forEachRowOf(
            database, visit, "held_takes", "SELECT * FROM held_takes WHERE session = ? ORDER BY position, id",
            recordingName, [&](const QSqlQuery& row) { *visit.held << recordingIn(row.record()); }, remarks);
    }
}

Visit visitIn(const QSqlRecord& row) {
    return {.id = idIn(row),
            .name = row.value("name").toString(),
            .date = QDate::fromString(row.value("date").toString(), Qt::ISODate),
            .technician = row.value("technician").toString(),
            .contact = row.value("contact").toString(),
            .notes = row.value("notes").toString(),
            .forOwner = row.value("for_owner").toString(),
            .tunings = {},
            .currentTuning = row.value("current_tuning").toInt(),
            .held = row.value("targets_held").toBool() ? std::optional(QList<Recording>()) : std::nullopt,
            .strings = static_cast<Visit::Strings>(
                std::clamp(row.value("strings").toInt(), 0, static_cast<int>(Visit::Strings::Confirmed)))};
}

} // namespace

void create(Database& database) {
    database.run(QString("PRAGMA application_id = %1").arg(Database::applicationId));
    database.run(QString("PRAGMA user_version = %1").arg(Database::formatVersion));
    database.run("CREATE TABLE instrument (name TEXT PRIMARY KEY, value)");
    database.run("CREATE TABLE sessions (id TEXT PRIMARY KEY, position INTEGER, name TEXT, date TEXT, "
                 "technician TEXT, notes TEXT, current_tuning INTEGER, targets_held INTEGER, contact TEXT, "
                 "strings INTEGER, for_owner TEXT)");
    createRecordingTable(database, "takes");
    createRecordingTable(database, "held_takes");
    database.run("CREATE TABLE sounds (take TEXT PRIMARY KEY, codec TEXT, rate_hz REAL, bytes BLOB)");
    database.run("CREATE TABLE tunings (session TEXT, position INTEGER, name TEXT, settings TEXT, curve TEXT, "
                 "outdated INTEGER, usual_a4_hz REAL, PRIMARY KEY (session, position))");
    createLogTables(database);
}

QString textOf(const QUuid& id) {
    return id.toString(QUuid::WithoutBraces);
}

QUuid idIn(const QSqlRecord& row) {
    const QUuid id(row.value("id").toString());
    require(!id.isNull(), Database::tr("its id is impossible"));
    return id;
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
        {PianoIdentity::entry, textOf(project.id)},
        {"current_session", textOf(project.visit().id)}};
    for (const auto& [name, member] : instrumentTexts) {
        entries[name] = instrument.*member;
    }
    return entries;
}

Database::Row rowOf(const Visit& visit, qsizetype position) {
    return {{"id", textOf(visit.id)},
            {"position", position},
            {"name", visit.name},
            {"date", visit.date.toString(Qt::ISODate)},
            {"technician", visit.technician},
            {"notes", visit.notes},
            {"current_tuning", visit.currentTuning},
            {"targets_held", visit.held.has_value()},
            {"contact", visit.contact},
            {"strings", static_cast<int>(visit.strings)},
            {"for_owner", visit.forOwner}};
}

Database::Row rowOf(const Tuning& tuning, const Visit& visit, qsizetype position) {
    QVariantMap settings = tuning.foreignSettings;
    settings.insert(toJson(tuning.settings).toVariantMap());
    return {{"session", textOf(visit.id)},
            {"position", position},
            {"name", tuning.name},
            {"settings", QString(QJsonDocument::fromVariant(settings).toJson(QJsonDocument::Compact))},
            {"curve", jsonOf(tuning.curve)},
            {"outdated", tuning.outdated},
            {"usual_a4_hz", tuning.usualA4 ? tuning.usualA4->value : QVariant()}};
}

Project read(Database& database, const std::function<RecordingSound(const QUuid&)>& soundOf, Remarks& remarks) {
    QVariantMap entries;
    database.forEachRow("SELECT name, value FROM instrument", {},
                        [&](const QSqlQuery& row) { entries[row.value(0).toString()] = row.value(1); });
    Project project{.instrument = instrumentIn(entries, remarks), .visits = {}};
    database.forEachRow("SELECT * FROM sessions ORDER BY position, date, id", {}, [&](const QSqlQuery& row) {
        remarks.unlessDamaged(
            [&] { return Database::tr("the visit %1").arg(row.value("date").toString().left(10)); },
            [&] { project.visits << visitIn(row.record()); });
    });
    remarks.unlessDamaged([] { return Database::tr("some recordings"); },
                          [&] {
                              require(database
                                          .textsOf("SELECT id FROM takes WHERE NOT EXISTS "
                                                   "(SELECT 1 FROM sessions WHERE sessions.id = takes.session)")
                                          .isEmpty(),
                                      Database::tr("they belong to no visit"));
                          });
    QSet<QString> sounds;
    remarks.unlessDamaged([] { return Database::tr("the sound of the recordings"); },
                          [&] { sounds = database.textsOf("SELECT take FROM sounds"); });
    const auto storedSound = [&](const QUuid& recording) {
        return sounds.contains(textOf(recording)) ? soundOf(recording) : RecordingSound();
    };
    for (int i = 0; i < project.visits.size(); ++i) {
        Visit& visit = project.visits[i];
        project.currentVisit =
            textOf(visit.id) == entries["current_session"].toString() ? i : project.currentVisit;
        readVisit(database, visit, project.instrument.compass, storedSound, remarks);
    }
    if (project.visits.isEmpty()) {
        project.visits.emplace_back();
    }
    if (const QUuid id = PianoIdentity::in(database).id(); !id.isNull()) {
        project.id = id;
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
