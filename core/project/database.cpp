#include "core/project/database.h"

#include <QFile>
#include <QFileInfo>
#include <QSqlDatabase>
#include <QSqlError>
#include <QtEndian>

namespace railsback {

namespace {

constexpr auto connectionName = "project";
std::mutex turns;

void checkHeader(const QString& path) {
    QFile file(path);
    if (!QFileInfo(path).isFile() || !file.open(QIODevice::ReadOnly)) {
        throw ProjectError{QFileInfo(path).isFile() ? file.errorString()
                                                    : Database::tr("there is no such file")};
    }
    constexpr int versionAt = 60;
    constexpr int applicationIdAt = 68;
    const QByteArray header = file.read(100);
    if (header.size() < 100 || !header.startsWith("SQLite format 3") ||
        qFromBigEndian<quint32>(header.constData() + applicationIdAt) != Database::applicationId) {
        throw ProjectError{Database::tr("it is not a Railsback project")};
    }
    if (const auto version = qFromBigEndian<quint32>(header.constData() + versionAt);
        version > Database::formatVersion) {
        throw ProjectError{
            Database::tr("it was written by a newer Railsback (format %1; this one reads up to %2)")
                .arg(version)
                .arg(Database::formatVersion)};
    }
}

QString causeOf(const QSqlError& error) {
    // SQLite's primary result codes.
    switch (error.nativeErrorCode().toInt() & 0xff) {
    case 5:
        return Database::tr("another program is holding it");
    case 8:
        return Database::tr("it is read-only");
    case 10:
        return Database::tr("the disk is full or failing");
    case 13:
        return Database::tr("the disk is full");
    case 14:
        return Database::tr("its folder is missing, full or read-only");
    default:
        return Database::tr("it is damaged (%1)")
            .arg(error.databaseText().isEmpty() ? error.text() : error.databaseText());
    }
}

} // namespace

Database::Database(const QString& path, Mode mode) : m_turn(turns) {
    if (mode == Mode::Existing) {
        checkHeader(path);
    }
    try {
        QSqlDatabase connection = QSqlDatabase::addDatabase("QSQLITE", connectionName);
        if (!connection.isValid()) {
            throw ProjectError{tr("Qt's SQLite driver is not installed")};
        }
        connection.setDatabaseName(QFileInfo(path).absoluteFilePath());
        connection.setConnectOptions("QSQLITE_BUSY_TIMEOUT=5000");
        if (!connection.open()) {
            throw ProjectError{causeOf(connection.lastError())};
        }
        // Also flushes the folder, so that a commit survives a power cut just after it.
        run("PRAGMA synchronous = EXTRA");
    } catch (const ProjectError&) {
        close();
        throw;
    }
}

Database::~Database() {
    close();
}

void Database::close() {
    m_prepared.clear();
    QSqlDatabase::removeDatabase(connectionName);
}

int Database::version() {
    int found = 0;
    forEachRow("PRAGMA user_version", {}, [&](const QSqlQuery& row) { found = row.value(0).toInt(); });
    return found;
}

void Database::run(const QString& statement, const QVariantList& values) {
    forEachRow(statement, values, [](const QSqlQuery&) {});
}

void Database::forEachRow(const QString& statement, const QVariantList& values,
                          const std::function<void(const QSqlQuery&)>& visit) {
    std::unique_ptr<QSqlQuery>& query = m_prepared[statement];
    if (!query) {
        query = std::make_unique<QSqlQuery>(QSqlDatabase::database(connectionName, false));
        query->setForwardOnly(true);
        if (!query->prepare(statement)) {
            throw ProjectError{causeOf(query->lastError())};
        }
    }
    for (int i = 0; i < values.size(); ++i) {
        query->bindValue(i, values[i]);
    }
    for (bool more = query->exec(); more && query->next();) {
        visit(*query);
    }
    if (query->lastError().isValid()) {
        throw ProjectError{causeOf(query->lastError())};
    }
    query->finish();
}

void Database::put(const QString& table, const Row& row) {
    QStringList columns;
    QVariantList values;
    for (const auto& [column, value] : row) {
        columns << column;
        values << value;
    }
    run(QString("INSERT OR REPLACE INTO %1 (%2) VALUES (%3)")
            .arg(table, columns.join(", "), QStringList(row.size(), "?").join(", ")),
        values);
}

} // namespace railsback
