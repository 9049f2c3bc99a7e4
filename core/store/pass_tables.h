#pragma once

#include "core/store/schema.h"

namespace railsback::schema {

/// A visit's rows in a table whose rows are changed one by one.
struct VisitRows {
    QString table;
    /// Those columns that, with `visit`, make the primary key. They come first in each row, after `visit`.
    QStringList keyColumns;
    std::vector<Database::Row> rows;
};

/// Creates the tables that hold the passes and the pitches that were heard in them.
void createPassTables(Database& database);
[[nodiscard]] std::vector<VisitRows> passRowsOf(const Visit& visit);
[[nodiscard]] bool haveSamePassRows(const Visit& one, const Visit& other);

/// The visit has its recordings and tunings already, and `held` if its targets are held.
void readPasses(Database& database, Visit& visit, Remarks& remarks);
/// Format 1 kept one reading for each key, and no passes.
void readReadingsOfFormat1(Database& database, Visit& visit, Remarks& remarks);

} // namespace railsback::schema
