#include "core/formats/csv_charts.h"

#include "core/base/statistics.h"
#include "core/formats/ept.h"
#include "core/formats/text.h"

#include <QRegularExpression>

namespace railsback {

namespace {

struct CsvWords {
    Q_DECLARE_TR_FUNCTIONS(CsvWords)
};

/// Thrown within this file, and turned into a Result at its door.
struct Damage {
    QString cause;
};

QStringList fieldsOf(const QString& line, QChar separator) {
    QStringList fields{""};
    bool quoted = false;
    for (const QChar c : line) {
        if (c == '"') {
            quoted = !quoted;
        } else if (c == separator && !quoted) {
            fields << "";
        } else {
            fields.back() += c;
        }
    }
    std::ranges::transform(fields, fields.begin(), [](const QString& field) { return field.trimmed(); });
    return fields;
}

struct Row {
    int line = 0;
    QMap<QString, QString> fields;

    /// `usual` where it is empty.
    [[nodiscard]] double number(const QString& column, double usual = 0) const {
        const QString text = fields.value(column);
        const std::optional<double> value = text.isEmpty() ? usual : Text::toNumber(text);
        if (!value) {
            throw Damage{
                CsvWords::tr("line %1: %2 is \"%3\", not a number").arg(line).arg(column, text.left(20))};
        }
        return *value;
    }

    [[nodiscard]] Key key(double midi) const {
        if (midi < keys::C0.midi || midi > keys::B8.midi || midi != std::round(midi)) {
            throw Damage{CsvWords::tr("line %1 names no key from C0 to B8").arg(line)};
        }
        return {static_cast<int>(midi)};
    }

    /// 0 where it is not known.
    [[nodiscard]] double pitch(const QString& column, Key ofKey) const {
        const double hertz = number(column);
        if (hertz != 0 && !plausiblePitch(ofKey, hertz)) {
            throw Damage{CsvWords::tr("line %1: %2, %3, cannot be the pitch of %4")
                             .arg(line)
                             .arg(column, fields.value(column), Text::of(ofKey))};
        }
        return hertz;
    }
};

std::vector<Row> rowsOf(const QString& text) {
    std::vector<Row> rows;
    QStringList columns;
    QChar separator;
    int number = 0;
    for (const QString& line : text.split('\n')) {
        ++number;
        if (columns.isEmpty()) {
            for (const QChar each : QStringLiteral(",;\t|")) {
                const QStringList names = fieldsOf(line.toLower(), each);
                if ((names.contains("midi") && names.contains("measured_hz")) ||
                    (names.contains("key index") && names.contains("recorded frequency"))) {
                    columns = names;
                    separator = each;
                }
            }
            continue;
        }
        const QStringList fields = fieldsOf(line, separator);
        if (fields.join("").isEmpty()) {
            continue;
        }
        const qsizetype named = columns.size() - columns.count("");
        if (fields.size() < named || !fields.mid(columns.size()).join("").isEmpty()) {
            throw Damage{
                CsvWords::tr("line %1 has %2 fields instead of %3: it is cut off, or its decimal commas clash")
                    .arg(number)
                    .arg(fields.size())
                    .arg(named)};
        }
        rows.push_back({number});
        for (qsizetype i = 0; i < columns.size(); ++i) {
            rows.back().fields[columns[i]] = fields.value(i);
        }
    }
    if (rows.empty()) {
        throw Damage{columns.isEmpty()
                         ? CsvWords::tr("it is neither Railsback's chart nor Entropy Piano Tuner's export")
                         : CsvWords::tr("it has no rows")};
    }
    return rows;
}

ForeignKey& placeFor(ForeignPiano& piano, const Row& row, Key key) {
    if (piano.keys.contains(key)) {
        throw Damage{CsvWords::tr("line %1 is a second row for %2").arg(row.line).arg(Text::of(key))};
    }
    return piano.keys[key];
}

ForeignPiano ownChart(const std::vector<Row>& rows) {
    ForeignPiano piano{.curveName = CsvWords::tr("Imported chart")};
    piano.warnings << CsvWords::tr(
        "a chart holds no levels of partials, so a curve computed from it can differ "
        "by some cents; its own targets are kept as tuning 2");
    std::vector<double> pitches;
    for (const Row& row : rows) {
        const Key key = row.key(row.number("midi"));
        if (const double target = row.pitch("target_hz", key); target > 0) {
            pitches.push_back(
                transposed(Hertz{target}, Cents{-row.number("target_cents") - 100.0 * (key - keys::A4)}).value);
        }
    }
    piano.a4 = pitches.empty() ? standardPitch : Hertz{std::round(median(pitches) * 100) / 100};
    for (const Row& row : rows) {
        const Key key = row.key(row.number("midi"));
        const double target = row.pitch("target_hz", key);
        const double b =
            row.fields.value("inharmonicity_source").toLower() == "estimated" ? 0 : row.number("inharmonicity");
        placeFor(piano, row, key) = {
            bareMeasurement(key, Hertz{row.pitch("measured_hz", key)},
                            Cents{row.number("measured_uncertainty_cents", 0.5)}, b,
                            row.number("inharmonicity_uncertainty_percent", 2) / 100),
            target > 0 ? std::optional(interval(equalTempered(key, piano.a4), Hertz{target})) : std::nullopt,
            plausiblePitch(key, row.pitch("left_hz", key))};
    }
    return piano;
}

/// It holds neither the place of A4 nor the concert pitch, but its frequencies give both away.
ForeignPiano eptExport(const std::vector<Row>& rows) {
    std::vector<double> places;
    for (const char* column : {"computed frequency", "recorded frequency"}) {
        for (const Row& row : places.empty() ? std::span(rows) : std::span<const Row>()) {
            if (const double hertz = row.number(column); hertz > 0) {
                places.push_back(row.number("key index") - (midiPosition(Hertz{hertz}) - keys::A4.midi));
            }
        }
    }
    const double a4Index = places.empty() ? 49 : std::round(median(places));
    ForeignPiano piano{.curveName = "Entropy Piano Tuner"};
    std::vector<double> pitches;
    for (const Row& row : rows) {
        const Key key = row.key(row.number("key index") - a4Index + keys::A4.midi);
        const ForeignKey& known = placeFor(piano, row, key) =
            eptKey(key, row.pitch("recorded frequency", key), row.number("inharmonicity"),
                   row.pitch("computed frequency", key), row.pitch("tuned frequency", key));
        if (known.left) {
            pitches.push_back(
                transposed(*known.left, Cents{-row.number("tuned deviation") - 100.0 * (key - keys::A4)})
                    .value);
        }
    }
    piano.a4 = pitches.empty() ? standardPitch : Hertz{std::round(median(pitches) * 10) / 10};
    piano.warnings << CsvWords::tr(
        "its B is coarse, and can be far off in the bass; the .ept file gives better figures");
    return piano;
}

} // namespace

Result<ForeignPiano> parseCsvChart(const QString& text) {
    try {
        const std::vector<Row> rows = rowsOf(text);
        ForeignPiano piano = rows.front().fields.contains("midi") ? ownChart(rows) : eptExport(rows);
        if (piano.a4 < lowestConcertPitch || piano.a4 > highestConcertPitch) {
            return failure(CsvWords::tr("its concert pitch, %1 Hz, is impossible").arg(piano.a4.value));
        }
        const Compass listed{piano.keys.begin()->first, piano.keys.rbegin()->first};
        piano.instrument.compass = listed.madeValid();
        if (!Compass::withKeyCount(static_cast<int>(piano.keys.size()))) {
            piano.warnings << CsvWords::tr("it lists %1 keys, from %2: are rows missing?")
                                  .arg(piano.keys.size())
                                  .arg(Text::of(listed));
        }
        return piano;
    } catch (const Damage& damage) {
        return failure(damage.cause);
    }
}

} // namespace railsback
