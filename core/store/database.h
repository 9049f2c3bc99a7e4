#pragma once

#include "core/base/result.h"

#include <QCoreApplication>
#include <QFile>
#include <QSet>
#include <QSqlQuery>
#include <QVariant>

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>

namespace railsback {

/// Thrown by what reads or writes a project, and turned into a Result by ProjectFile's public functions.
struct ProjectError {
    QString cause;
    /// The fault is in the file's content, and not in the disk or in another program.
    bool isDamage = false;
};

/// Throws the error of a result that is one.
void orThrow(const Result<>& outcome);

/// Closing any descriptor of a file drops all of the process's POSIX locks on it, SQLite's among them. So
/// whatever opens a project's file besides SQLite holds it in this, which closes it only between connections.
using HeldFile = std::shared_ptr<QFile>;
/// Open for reading, unless that failed; then qt_error_string() gives the cause.
[[nodiscard]] HeldFile holdFile(const QString& path);

/// A short-lived connection to a project file, for one thread.
class Database {
    Q_DECLARE_TR_FUNCTIONS(Database)

public:
    static constexpr quint32 applicationId = 0x524c4253; // "RLBS"
    static constexpr int formatVersion = 3;

    enum class Mode { Existing, Blank };
    enum class Duplicates { Replace, Keep };
    using Row = QList<std::pair<QString, QVariant>>;

    /// From the file's header. Empty unless it is a project.
    [[nodiscard]] static std::optional<quint32> versionOf(const QString& path);

    /// While this is held, no thread has a connection. Windows renames no file that SQLite has open.
    [[nodiscard]] static std::unique_lock<std::mutex> keepAllClosed();

    /// An existing file is refused, before SQLite can touch it, unless it is a project of a known version.
    explicit Database(const QString& path, Mode mode = Mode::Existing);
    /// Rolls back what was not committed.
    ~Database();

    /// The version of the file's format.
    [[nodiscard]] int version();
    void run(const QString& statement, const QVariantList& values = {});
    void forEachRow(const QString& statement, const QVariantList& values,
                    const std::function<void(const QSqlQuery&)>& visit);
    /// The first column of each row.
    [[nodiscard]] QSet<QString> textsOf(const QString& statement);
    /// Adds the row. `duplicates` says what becomes of one with the same primary key.
    void put(const QString& table, const Row& row, Duplicates duplicates = Duplicates::Replace);

private:
    void close();

    /// The connections of one process take turns.
    std::unique_lock<std::mutex> m_turn;
    std::map<QString, std::unique_ptr<QSqlQuery>> m_prepared;
};

} // namespace railsback
