#pragma once

#include <QCoreApplication>
#include <QSqlQuery>
#include <QVariant>

#include <functional>
#include <map>
#include <memory>
#include <mutex>

namespace railsback {

/// Thrown by what reads or writes a project, and turned into a Result at ProjectFile's door.
struct ProjectError {
    QString cause;
};

/// A short-lived connection to a project file, for one thread.
class Database {
    Q_DECLARE_TR_FUNCTIONS(Database)

public:
    static constexpr quint32 applicationId = 0x524c4253; // "RLBS"
    static constexpr int formatVersion = 2;

    enum class Mode { Existing, Blank };
    using Row = QList<std::pair<QString, QVariant>>;

    /// An existing file is refused, before SQLite can touch it, unless it is a project of a known version.
    explicit Database(const QString& path, Mode mode = Mode::Existing);
    /// Rolls back what was not committed.
    ~Database();

    /// Of the file's format.
    [[nodiscard]] int version();
    void run(const QString& statement, const QVariantList& values = {});
    void forEachRow(const QString& statement, const QVariantList& values,
                    const std::function<void(const QSqlQuery&)>& visit);
    /// Adds the row, or replaces the one with the same primary key.
    void put(const QString& table, const Row& row);

private:
    void close();

    /// Closing any descriptor of a file drops all of the process's POSIX locks on it, so connections take
    /// turns.
    std::unique_lock<std::mutex> m_turn;
    std::map<QString, std::unique_ptr<QSqlQuery>> m_prepared;
};

} // namespace railsback
