#include "core/import/csv_rows.h"

#include "core/import/foreign_piano.h"
#include "core/words/text.h"

#include <algorithm>
#include <cmath>

namespace railsback {

namespace {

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
    throw CsvError{CsvRow::tr("it is neither Railsback's chart nor Entropy Piano Tuner's export")};
}

CsvRow rowOf(int line, const QStringList& fields, const QStringList& columns) {
    const qsizetype named = columns.size() - columns.count("");
    if (fields.size() < named || !fields.mid(columns.size()).join("").isEmpty()) {
        const QString count =
            fields.size() == 1 ? CsvRow::tr("1 field") : CsvRow::tr("%1 fields").arg(fields.size());
        throw CsvError{CsvRow::tr("line %1 has %2 instead of %3: it is cut off, or uses commas both between "
                                  "fields and in numbers")
                           .arg(line)
                           .arg(count)
                           .arg(named)};
    }
    CsvRow row{line};
    for (qsizetype i = 0; i < columns.size(); ++i) {
        row.fields[columns[i]] = fields.value(i);
    }
    return row;
}

} // namespace

bool CsvRow::has(const QString& column) const {
    return !meansUnmeasured(fields.value(column));
}

double CsvRow::number(const QString& column, double usual) const {
    const QString text = fields.value(column);
    const std::optional<double> value = has(column) ? Text::toNumber(text) : usual;
    if (!value) {
        throw CsvError{tr("line %1: %2 is \"%3\", not a number").arg(line).arg(column, text.left(20))};
    }
    return *value;
}

Key CsvRow::key(double midi) const {
    if (midi < keys::C0.midi || midi > keys::B8.midi || midi != std::round(midi)) {
        throw CsvError{tr("line %1 names no key from C0 to B8").arg(line)};
    }
    return {static_cast<int>(midi)};
}

double CsvRow::pitch(const QString& column, Key ofKey) const {
    const double hertz = number(column);
    if (hertz != 0 && !plausiblePitch(ofKey, hertz)) {
        throw CsvError{tr("line %1: %2, %3, cannot be the pitch of %4")
                           .arg(line)
                           .arg(column, fields.value(column), Text::of(ofKey))};
    }
    return hertz;
}

std::vector<CsvRow> csvRowsOf(const QString& text, QStringList& warnings) {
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
    std::vector<CsvRow> rows;
    QStringList passedOver;
    for (auto line = filled.begin(); line != filled.end(); ++line) {
        if (line >= first && line < end) {
            rows.push_back(rowOf(line->first, line->second, heading.columns));
        } else {
            passedOver << CsvRow::tr("line %1, \"%2\"")
                              .arg(line->first)
                              .arg(line->second.join(' ').simplified().left(30));
        }
    }
    if (rows.empty()) {
        throw CsvError{CsvRow::tr("it has no rows with a key's number")};
    }
    if (constexpr qsizetype mostNamed = 5; !passedOver.isEmpty()) {
        warnings << CsvRow::tr("ignored lines that are not rows of keys: %1")
                        .arg(passedOver.mid(0, mostNamed).join("; ") +
                             (passedOver.size() > mostNamed ? "; ..." : ""));
    }
    return rows;
}

} // namespace railsback
