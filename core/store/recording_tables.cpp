#include "core/store/recording_tables.h"

#include "core/store/schema.h"

#include <QtEndian>

#include <array>
#include <utility>

namespace railsback::schema {

namespace {

constexpr qsizetype partialBytes = 4 * sizeof(double);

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

} // namespace

void createRecordingTable(Database& database, const QString& name) {
    database.run(
        QString("CREATE TABLE %1 (session TEXT, earlier INTEGER, id TEXT, position INTEGER, midi INTEGER, "
                "named_by_sound INTEGER, excluded INTEGER, file TEXT, start_s REAL, lead_s REAL, "
                "analyser INTEGER, flaw INTEGER, duration_s REAL, level_db REAL, f1_hz REAL, "
                "f1_uncertainty_cents REAL, inharmonicity REAL, inharmonicity_uncertainty REAL, "
                "clearance_db REAL, partials BLOB, music_blows INTEGER, PRIMARY KEY "
                "(session, id))")
            .arg(name));
}

Database::Row rowOf(const Recording& recording, const Visit& visit, qsizetype position) {
    const Measurement& measured = recording.note.measurement;
    return {{"session", textOf(visit.id)},
            {"id", textOf(recording.id)},
            {"position", position},
            {"midi", recording.key.midi},
            {"named_by_sound", recording.namedBySound},
            {"excluded", recording.excluded},
            {"earlier", measured.earlier},

            {"music_blows", measured.musicBlows},
            {"file", recording.fileName()},
            {"start_s", recording.start.value},
            {"lead_s", recording.lead.value},
            {"analyser", recording.note.analyser},
            {"flaw", static_cast<int>(recording.note.flaw)},
            {"duration_s", recording.note.duration.value},
            {"level_db", recording.note.level.value},
            {"f1_hz", measured.firstPartial.value},
            {"f1_uncertainty_cents", measured.pitchUncertainty.value},
            {"inharmonicity", measured.inharmonicity ? measured.inharmonicity->value : QVariant()},
            {"inharmonicity_uncertainty", measured.inharmonicityUncertainty},
            {"clearance_db", measured.clearance.value},
            {"partials", bytesOf(measured.partials)}};
}

Recording recordingIn(const QSqlRecord& row) {
    Measurement measured{.firstPartial = {numberIn(row, "f1_hz", 5, 3e4)},
                         .pitchUncertainty = {numberIn(row, "f1_uncertainty_cents", 0, 1e6)},
                         .inharmonicityUncertainty = numberIn(row, "inharmonicity_uncertainty", 0, 100),
                         .partials = partialsIn(row.value("partials").toByteArray()),
                         .clearance = {numberIn(row, "clearance_db", -400, 400)},
                         .earlier = row.value("earlier").toBool(),
                         .musicBlows = static_cast<int>(numberIn(row, "music_blows", 0, 1e7))};
    if (!row.isNull("inharmonicity")) {
        measured.inharmonicity = {numberIn(row, "inharmonicity", 1e-9, 1)};
    }
    return {.id = idIn(row),
            .key = {static_cast<int>(numberIn(row, "midi", 0, 127))},
            .namedBySound = row.value("named_by_sound").toBool(),
            .excluded = row.value("excluded").toBool(),

            .note = {std::move(measured),
                     static_cast<Flaw>(numberIn(row, "flaw", 0, static_cast<int>(Flaw::OtherInstrument))),
                     {numberIn(row, "duration_s", 0, 1e4)},
                     {numberIn(row, "level_db", -400, 400)},
                     row.value("analyser").toInt()},
            .file = withoutFolders(row.value("file").toString()),
            .start = {numberIn(row, "start_s", 0, 1e7)},
            .lead = {numberIn(row, "lead_s", 0, 1e4)}};
}

} // namespace railsback::schema
