#include "tests/support/sql.h"

#include <QScopeGuard>
#include <QSqlDatabase>
#include <QSqlQuery>

namespace railsback::test {

QVariant sqlOn(const QString& path, const QString& statement) {
    const QScopeGuard remove([] { QSqlDatabase::removeDatabase("test"); });
    QSqlDatabase database = QSqlDatabase::addDatabase("QSQLITE", "test");
    database.setDatabaseName(path);
    database.open();
    QSqlQuery query(statement, database);
    return query.next() ? query.value(0) : QVariant(query.isActive());
}

} // namespace railsback::test
