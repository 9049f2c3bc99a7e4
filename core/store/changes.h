#pragma once

#include "core/store/database.h"
#include "core/visit/visit.h"

namespace railsback {

/// The statements that turn one project's rows into another's.
class Changes {
public:
    /// `before` is null for a file that has no rows yet.
    Changes(const Project* before, const Project& after);
    /// Adds the rows that a file lacks, and leaves those that it has as they are.
    [[nodiscard]] static Changes fillingIn(const Project& project);

    [[nodiscard]] bool isEmpty() const { return m_steps.empty(); }
    /// Within the caller's transaction.
    void applyTo(Database& database) const;

private:
    void put(const QString& table, const Database::Row& row);
    /// Sets only the columns that differ, so that another program's changes to the others stay. The row is
    /// added if it is missing.
    void amend(const QString& table, const QStringList& keyColumns, const Database::Row& was,
               const Database::Row& row);
    void run(const QString& statement, const QVariantList& values);
    void remove(const Visit& visit);
    void update(const Visit& was, const Visit& visit);
    void updateRecordings(const QString& table, const QList<Recording>& were,
                          const QList<Recording>& recordings, const Visit& visit);
    void updateLog(const Visit& was, const Visit& visit);

    std::vector<std::function<void(Database&, Database::Duplicates)>> m_steps;
    Database::Duplicates m_duplicates = Database::Duplicates::Replace;
};

} // namespace railsback
