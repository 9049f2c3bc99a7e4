#pragma once

#include "core/store/database.h"
#include "core/visit/visit.h"

#include <QSqlRecord>

/// The tables `recordings` and `held_takes`, which have the same columns.
namespace railsback::schema {

void createRecordingTable(Database& database, const QString& name);

[[nodiscard]] Database::Row rowOf(const Recording& recording, const Visit& visit, qsizetype position);
/// The recording without its sound. Throws a ProjectError if the row is damaged.
[[nodiscard]] Recording recordingIn(const QSqlRecord& row);

} // namespace railsback::schema
