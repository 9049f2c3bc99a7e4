#pragma once

#include "core/project/schema.h"

namespace railsback::schema {

/// A session's rows in a table whose rows are changed one by one.
struct SessionRows {
    QString table;
    /// Those columns that, with `session`, make the primary key. They come first in each row, after `session`.
    QStringList keyColumns;
    std::vector<Database::Row> rows;
};

/// Creates the tables that hold the passes and the pitches that were heard in them.
void createPassTables(Database& database);
[[nodiscard]] std::vector<SessionRows> passRowsOf(const Session& session);
[[nodiscard]] bool haveSamePassRows(const Session& one, const Session& other);

/// The session has its takes and tunings already, and `held` if its targets are held.
void readPasses(Database& database, Session& session, Remarks& remarks);
/// Format 1 kept one reading for each key, and no passes.
void readReadingsOfFormat1(Database& database, Session& session, Remarks& remarks);

} // namespace railsback::schema
