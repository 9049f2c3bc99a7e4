#pragma once

#include "core/project/database.h"
#include "core/project/session.h"

#include <QSqlRecord>

/// The tables `takes` and `held_takes`, which have the same columns.
namespace railsback::schema {

void createTakeTable(Database& database, const QString& name);
/// A file of format 2 may lack the column `music_blows`. This adds it, within the caller's transaction.
void addMusicColumn(Database& database);

[[nodiscard]] Database::Row rowOf(const Take& take, const Session& session, qsizetype position);
/// The take without its sound. Throws a ProjectError if the row is damaged.
[[nodiscard]] Take takeIn(const QSqlRecord& row);

} // namespace railsback::schema
