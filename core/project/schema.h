#pragma once

#include "core/project/database.h"
#include "core/project/session.h"

/// A project's values as rows of its file, and back. docs/project-file.md describes the tables.
namespace railsback::schema {

/// Within the caller's transaction.
void create(Database& database);
/// Changes the tables, within the caller's transaction. The old readings are dropped, to be written anew.
void upgradeFromFormat1(Database& database);

/// What reading has to tell the user.
struct Remarks {
    QStringList warnings;
    /// What was left out, and why.
    QStringList damage;

    /// Runs `read`. If that meets damage, `part` is named here, and the caller goes on without it.
    void unlessDamaged(const std::function<QString()>& part, const std::function<void()>& read);
};

/// Visits a session's rows in a table, as far as they can be read. `part` names a row that is damaged.
void forEachRowOf(Database& database, const Session& session, const QString& table, const QString& statement,
                  const std::function<QString(const QSqlQuery&)>& part,
                  const std::function<void(const QSqlQuery&)>& visit, Remarks& remarks);
/// For such a name: the key in the row's `midi`.
[[nodiscard]] QString keyIn(const QSqlQuery& row);

/// Throws a ProjectError that says `what` is damaged.
void require(bool sound, const QString& what);
[[nodiscard]] inline bool within(double value, double least, double most) {
    return value >= least && value <= most;
}

/// The `instrument` table's names and values.
[[nodiscard]] QVariantMap entriesOf(const Project& project);
[[nodiscard]] Database::Row rowOf(const Session& session, qsizetype position);
[[nodiscard]] Database::Row rowOf(const Take& take, const Session& session, qsizetype position);
[[nodiscard]] Database::Row rowOf(const Tuning& tuning, const Session& session, qsizetype position);
[[nodiscard]] QString textOf(const QUuid& id);

/// Everything but the sounds, for which `soundOf` is asked, from any format and within the caller's
/// transaction. What is damaged is left out.
[[nodiscard]] Project read(Database& database, const std::function<TakeSound(const QUuid&)>& soundOf,
                           Remarks& remarks);

} // namespace railsback::schema
