#pragma once

#include "core/store/database.h"
#include "core/visit/visit.h"

#include <QSqlRecord>

/// Reading on past what is damaged.
namespace railsback::schema {

/// What reading has to tell the user.
struct Remarks {
    QStringList warnings;
    /// What was left out, and why.
    QStringList damage;

    /// Runs `read`. If that meets damage, `part` is named here, and the caller goes on without it.
    void unlessDamaged(const std::function<QString()>& part, const std::function<void()>& read);
};

/// Visits a visit's rows in a table, as far as they can be read. `part` names a row that is damaged.
void forEachRowOf(Database& database, const Visit& visit, const QString& table, const QString& statement,
                  const std::function<QString(const QSqlQuery&)>& part,
                  const std::function<void(const QSqlQuery&)>& read, Remarks& remarks);
/// The name of the key in the row's `midi`, for a message about that row.
[[nodiscard]] QString keyIn(const QSqlQuery& row);

/// Unless `isIntact`, throws a ProjectError for damage, with `what` as its cause.
void require(bool isIntact, const QString& what);
/// The column's value. Throws a ProjectError for damage if it lies outside those bounds.
[[nodiscard]] double numberIn(const QSqlRecord& row, const char* column, double least, double most);

[[nodiscard]] inline bool within(double value, double least, double most) {
    return value >= least && value <= most;
}

} // namespace railsback::schema
