#include "core/export/table.h"

#include <QJsonObject>

namespace railsback {

namespace {

QString csvText(QString text, QChar separator) {
    const QString visible = text.trimmed();
    if (!visible.isEmpty() && QStringLiteral("=+-@").contains(visible.front())) {
        text.prepend('\'');
    }
    const auto needsQuotes = [&](QChar c) {
        return c == separator || c == '"' || c == '\n' || c == '\r' || c == ';' || c == '\t';
    };
    return std::ranges::any_of(text, needsQuotes) ? '"' + text.replace('"', "\"\"") + '"' : text;
}

} // namespace

QString Figure::text() const {
    const QString digits = QString::number(value, notation, decimals);
    return digits.startsWith('-') && digits.toDouble() == 0 ? digits.mid(1) : digits;
}

QByteArray csvLine(const std::vector<Cell>& cells, QChar separator) {
    QStringList fields;
    for (const Cell& cell : cells) {
        const auto* number = std::get_if<Figure>(&cell);
        const auto* text = std::get_if<QString>(&cell);
        fields << (number != nullptr ? number->text()
                   : text != nullptr ? csvText(*text, separator)
                                     : QString());
    }
    return fields.join(separator).toUtf8() + '\n';
}

QJsonArray Table::toJson() const {
    QJsonArray objects;
    for (const std::vector<Cell>& row : rows) {
        QJsonObject object;
        for (qsizetype i = 0; i < columns.size(); ++i) {
            const auto* number = std::get_if<Figure>(&row.at(i));
            const auto* text = std::get_if<QString>(&row.at(i));
            object[columns[i]] = number != nullptr ? QJsonValue(number->text().toDouble())
                                 : text != nullptr ? QJsonValue(*text)
                                                   : QJsonValue();
        }
        objects << object;
    }
    return objects;
}

QByteArray Table::toCsv(QChar separator) const {
    QByteArray csv = columns.join(separator).toUtf8() + '\n';
    for (const std::vector<Cell>& row : rows) {
        csv += csvLine(row, separator);
    }
    return csv;
}

} // namespace railsback
