#pragma once

#include <QMap>
#include <QUuid>

namespace railsback {

class Database;

/// How often each run of the program has saved to a file, as far as this run knows. A file with a lower count
/// for any run is an older copy, which has taken the place of the one that was last seen.
class SaveCounts {
public:
    void readFrom(Database& database);
    [[nodiscard]] bool isEmpty() const { return m_counts.isEmpty(); }
    [[nodiscard]] bool hasOwn() const { return m_counts.contains(m_run); }
    [[nodiscard]] bool areAllIn(Database& database) const;

    /// Counts one more save for this run, writes the counts within the caller's transaction, and returns them.
    [[nodiscard]] SaveCounts withAnotherSave(Database& database) const;

private:
    QString m_run = QUuid::createUuid().toString(QUuid::WithoutBraces);
    QMap<QString, qint64> m_counts;
};

} // namespace railsback
