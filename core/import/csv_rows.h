#pragma once

#include "core/theory/key.h"

#include <QCoreApplication>
#include <QMap>
#include <QStringList>

#include <vector>

namespace railsback {

/// Thrown while a chart is read. parseCsvChart() turns it into a Result.
struct CsvError {
    QString cause;
};

/// One key's row of a chart. Its functions throw a CsvError that names the line.
struct CsvRow {
    Q_DECLARE_TR_FUNCTIONS(CsvRow)

public:
    int line = 0;
    /// By the column's name, in lower case.
    QMap<QString, QString> fields;

    [[nodiscard]] bool has(const QString& column) const;
    /// `usual` where the row has no value.
    [[nodiscard]] double number(const QString& column, double usual = 0) const;
    [[nodiscard]] Key key(double midi) const;
    /// In hertz; 0 where the row has no value.
    [[nodiscard]] double pitch(const QString& column, Key ofKey) const;
};

/// Finds the header and the separator, and returns at least one row. Titles, units, notes and totals before the
/// first key's row and after the last are skipped with a warning. Among the keys such a line is more likely a
/// damaged row, and is refused.
[[nodiscard]] std::vector<CsvRow> csvRowsOf(const QString& text, QStringList& warnings);

} // namespace railsback
