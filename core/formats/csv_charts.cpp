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

/// What spreadsheets, R and pandas write where there is no value.
bool meansUnmeasured(const QString& field) {
    static const QStringList words{"",
                                   "n/a",
                                   "#n/a",
                                   "n.a.",
                                   "na",
                                   "nan",
                                   "-nan",
                                   "null",
                                   "none",
                                   "-",
                                   "--",
                                   QStringLiteral("–"),
                                   QStringLiteral("—")};
    return words.contains(field, Qt::CaseInsensitive);
}

struct Row {
    int line = 0;
    QMap<QString, QString> fields;

    /// `usual` where it has no value.
    [[nodiscard]] double number(const QString& column, double usual = 0) const {
        const QString text = fields.value(column);
        const std::optional<double> value = meansUnmeasured(text) ? usual : Text::toNumber(text);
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

struct Heading {
    qsizetype index = 0;
    QStringList columns;
    QChar separator;
    qsizetype keyColumn = 0;
};

Heading headingIn(const QStringList& lines) {
    for (qsizetype i = 0; i < lines.size(); ++i) {
        for (const QChar separator : QStringLiteral(",;\t|")) {
            const QStringList names = fieldsOf(lines[i].toLower(), separator);
            for (const auto& [key, pitch] :
                 {std::pair{"midi", "measured_hz"}, {"key index", "recorded frequency"}}) {
                if (names.contains(key) && names.contains(pitch)) {
                    return {i, names, separator, names.indexOf(key)};
                }
            }
        }
    }
    throw Damage{CsvWords::tr("it is neither Railsback's chart nor Entropy Piano Tuner's export")};
}

Row rowOf(int line, const QStringList& fields, const QStringList& columns) {
    const qsizetype named = columns.size() - columns.count("");
    if (fields.size() < named || !fields.mid(columns.size()).join("").isEmpty()) {
        throw Damage{
            CsvWords::tr("line %1 has %2 fields instead of %3: it is cut off, or its decimal commas clash")
                .arg(line)
                .arg(fields.size())
                .arg(named)};
    }
    Row row{line};
    for (qsizetype i = 0; i < columns.size(); ++i) {
        row.fields[columns[i]] = fields.value(i);
    }
    return row;
}

/// Titles, units, notes and totals may stand before the first key's row and after the last one's. Among the
/// keys, such a line is more likely a damaged row, and is refused.
std::vector<Row> rowsOf(const QString& text, QStringList& warnings) {
    const QStringList lines = text.split('\n');
    const Heading heading = headingIn(lines);
    std::vector<std::pair<int, QStringList>> filled;
    for (qsizetype i = heading.index + 1; i < lines.size(); ++i) {
        if (const QStringList fields = fieldsOf(lines[i], heading.separator); !fields.join("").isEmpty()) {
            filled.emplace_back(i + 1, fields);
        }
    }
    const auto namesKey = [&](const std::pair<int, QStringList>& line) {
        // No keyboard has more keys than MIDI, and a total of the keys' numbers is far higher.
        constexpr double mostKeys = 128;
        return Text::toNumber(line.second.value(heading.keyColumn)).value_or(INFINITY) < mostKeys;
    };
    const auto first = std::ranges::find_if(filled, namesKey);
    const auto end = std::find_if(filled.rbegin(), filled.rend(), namesKey).base();
    std::vector<Row> rows;
    QStringList passedOver;
    for (auto line = filled.begin(); line != filled.end(); ++line) {
        if (line >= first && line < end) {
            rows.push_back(rowOf(line->first, line->second, heading.columns));
        } else {
            passedOver << CsvWords::tr("line %1, \"%2\"")
                              .arg(line->first)
                              .arg(line->second.join(' ').simplified().left(30));
        }
    }
    if (rows.empty()) {
        throw Damage{CsvWords::tr("it has no rows with a key's number")};
    }
    if (constexpr qsizetype mostNamed = 5; !passedOver.isEmpty()) {
        warnings << CsvWords::tr("passed over what is no key's row: %1")
                        .arg(passedOver.mid(0, mostNamed).join("; ") +
                             (passedOver.size() > mostNamed ? "; ..." : ""));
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
        ForeignKey& known = placeFor(piano, row, key) = {
            bareMeasurement(key, Hertz{row.pitch("measured_hz", key)},
                            Cents{row.number("measured_uncertainty_cents", 0.5)}, b,
                            row.number("inharmonicity_uncertainty_percent", 2) / 100),
            target > 0 ? std::optional(interval(equalTempered(key, piano.a4), Hertz{target})) : std::nullopt,
            plausiblePitch(key, row.pitch("left_hz", key))};
        if (constexpr double mostBlows = 1e6; known.measurement) {
            known.measurement->musicBlows =
                static_cast<int>(std::clamp(row.number("music_blows"), 0.0, mostBlows));
        }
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
        QStringList warnings;
        const std::vector<Row> rows = rowsOf(text, warnings);
        ForeignPiano piano = rows.front().fields.contains("midi") ? ownChart(rows) : eptExport(rows);
        piano.warnings << warnings;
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
