#include "core/store/damage.h"

#include "core/store/schema.h"

namespace railsback::schema {

void Remarks::unlessDamaged(const std::function<QString()>& part, const std::function<void()>& read) {
    try {
        read();
    } catch (const ProjectError& error) {
        if (!error.isDamage) {
            throw;
        }
        damage << part() + ": " + error.cause;
    }
}

void forEachRowOf(Database& database, const Visit& visit, const QString& table, const QString& statement,
                  const std::function<QString(const QSqlQuery&)>& part,
                  const std::function<void(const QSqlQuery&)>& read, Remarks& remarks) {
    const auto inVisit = [&](const QString& what) {
        return Database::tr("%1 in the visit %2").arg(what, visit.title().simplified().left(60));
    };
    remarks.unlessDamaged([&] { return inVisit(Database::tr("the table \"%1\"").arg(table)); },
                          [&] {
                              database.forEachRow(statement, {textOf(visit.id)}, [&](const QSqlQuery& row) {
                                  remarks.unlessDamaged([&] { return inVisit(part(row)); }, [&] { read(row); });
                              });
                          });
}

QString keyIn(const QSqlQuery& row) {
    const Key key{row.value("midi").toInt()};
    return key >= keys::C0 && key <= keys::B8 ? QString::fromStdString(key.name())
                                              : Database::tr("an unknown key");
}

double numberIn(const QSqlRecord& row, const char* column, double least, double most) {
    const double value = row.value(column).toDouble();
    if (!within(value, least, most)) {
        require(false, Database::tr("its %1 is impossible").arg(column));
    }
    return value;
}

void require(bool isIntact, const QString& what) {
    if (!isIntact) {
        throw ProjectError{.cause = what, .isDamage = true};
    }
}

} // namespace railsback::schema
