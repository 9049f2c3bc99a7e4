#pragma once

#include "core/store/damage.h"
#include "core/visit/visit.h"

namespace railsback::schema {

/// A visit's rows in a table whose rows are changed one by one.
struct VisitRows {
    QString table;
    /// Those columns that, with `session`, make the primary key. They come first in each row, after `session`.
    QStringList keyColumns;
    std::vector<Database::Row> rows;
};

/// Creates the tables that hold the passes, the log, and the pitches that a rough pass was planned from.
void createLogTables(Database& database);
[[nodiscard]] std::vector<VisitRows> logRowsOf(const Visit& visit);
[[nodiscard]] bool haveSameLogRows(const Visit& one, const Visit& other);

/// The visit has its recordings already, and `held` if its targets are held.
void readLog(Database& database, Visit& visit, Remarks& remarks);

/// The kinds in the table `passes`, by position.
[[nodiscard]] QList<Pass::Kind> passKindsIn(Database& database, const Visit& visit, Remarks& remarks);
/// The row's `midi` and a pitch. Throws a ProjectError if they are damaged.
[[nodiscard]] std::pair<Key, Hertz> pitchIn(const QSqlQuery& row, const char* column = "f1_hz");
/// Names a damaged row that holds a pitch.
[[nodiscard]] QString readingName(const QSqlQuery& row);

} // namespace railsback::schema
