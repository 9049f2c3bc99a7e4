#include "core/store/save_counts.h"

#include "core/store/database.h"

namespace railsback {

namespace {

QMap<QString, qint64> countsIn(Database& database) {
    QMap<QString, qint64> counts;
    if (!database.textsOf("SELECT name FROM sqlite_master WHERE name = 'saves'").isEmpty()) {
        database.forEachRow("SELECT run, count FROM saves", {}, [&](const QSqlQuery& row) {
            counts[row.value(0).toString()] = row.value(1).toLongLong();
        });
    }
    return counts;
}

} // namespace

void SaveCounts::readFrom(Database& database) {
    m_counts = countsIn(database);
}

bool SaveCounts::areAllIn(Database& database) const {
    const QMap<QString, qint64> stored = countsIn(database);
    return std::all_of(m_counts.keyBegin(), m_counts.keyEnd(),
                       [&](const QString& run) { return stored.value(run) >= m_counts[run]; });
}

SaveCounts SaveCounts::withAnotherSave(Database& database) const {
    SaveCounts next = *this;
    ++next.m_counts[m_run];
    database.run("CREATE TABLE IF NOT EXISTS saves (run TEXT PRIMARY KEY, count INTEGER)");
    const QMap<QString, qint64> stored = countsIn(database);
    for (const auto& [run, count] : next.m_counts.asKeyValueRange()) {
        if (stored.value(run) < count) {
            database.put("saves", {{"run", run}, {"count", count}});
        }
    }
    return next;
}

} // namespace railsback
