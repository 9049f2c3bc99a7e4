#pragma once

#include "core/project/database.h"
#include "core/project/session.h"

/// A project's values as rows of its file, and back. docs/project-file.md describes the tables.
namespace railsback::schema {

void create(Database& database);

/// The `instrument` table's names and values.
[[nodiscard]] QVariantMap entriesOf(const Project& project);
[[nodiscard]] Database::Row rowOf(const Session& session, qsizetype position);
[[nodiscard]] Database::Row rowOf(const Take& take, const Session& session, qsizetype position);
[[nodiscard]] Database::Row rowOf(const Tuning& tuning, const Session& session, qsizetype position);
[[nodiscard]] QString textOf(const QUuid& id);

/// Everything but the sounds, for which `soundOf` is asked.
[[nodiscard]] Project read(Database& database, const std::function<TakeSound(const QUuid&)>& soundOf,
                           QStringList& warnings);

} // namespace railsback::schema
