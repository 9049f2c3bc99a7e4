#pragma once

#include "core/store/damage.h"

#include <QSqlRecord>

/// A project's values as rows of its file, and back. docs/project-file.md describes the tables.
namespace railsback::schema {

/// Within the caller's transaction.
void create(Database& database);

/// The `instrument` table's names and values.
[[nodiscard]] QVariantMap entriesOf(const Project& project);
[[nodiscard]] Database::Row rowOf(const Visit& visit, qsizetype position);
[[nodiscard]] Database::Row rowOf(const Tuning& tuning, const Visit& visit, qsizetype position);
[[nodiscard]] QString textOf(const QUuid& id);
/// The row's `id`. Throws a ProjectError if it is damaged.
[[nodiscard]] QUuid idIn(const QSqlRecord& row);

/// Everything but the sounds, for which `soundOf` is asked, from any format and within the caller's
/// transaction. What is damaged is left out.
[[nodiscard]] Project read(Database& database, const std::function<RecordingSound(const QUuid&)>& soundOf,
                           Remarks& remarks);

} // namespace railsback::schema
