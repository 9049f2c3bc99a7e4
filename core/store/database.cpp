#include "core/store/database.h"

#include "core/disk/system_calls.h"

#include <QFile>
#include <QFileInfo>
#include <QSqlDatabase>
#include <QSqlError>
#include <QUrl>
#include <QtEndian>

namespace railsback {

namespace {

constexpr auto connectionName = "project";
std::mutex turns;

/// Held files that were released while a connection was open. They are closed when it ends.
struct Closing {
    std::mutex mutex;
    bool connected = false;
    std::vector<std::unique_ptr<QFile>> files;
} closing;

void noteConnection(bool connected) {
    const std::scoped_lock lock(closing.mutex);
    closing.connected = connected;
    closing.files.clear();
}

std::optional<quint32> versionIn(QFile& file) {
    constexpr int headerBytes = 100;
    constexpr int versionAt = 60;
    constexpr int applicationIdAt = 68;
    const QByteArray header = file.isOpen() ? file.read(headerBytes) : QByteArray();
    if (header.size() < headerBytes || !header.startsWith("SQLite format 3") ||
        qFromBigEndian<quint32>(header.constData() + applicationIdAt) != Database::applicationId) {
        return std::nullopt;
    }
    return qFromBigEndian<quint32>(header.constData() + versionAt);
}

void checkHeader(const QString& path) {
    const HeldFile file = holdFile(path);
    if (!file->isOpen()) {
        const QString cause = qt_error_string();
        throw ProjectError{QFileInfo(path).isFile() ? cause : Database::tr("there is no such file")};
    }
    const std::optional<quint32> version = versionIn(*file);
    if (!version) {
        throw ProjectError{.cause = Database::tr("it is not a Railsback project"), .isDamage = true};
    }
    if (*version > Database::formatVersion) {
        throw ProjectError{
            Database::tr("it was written by a newer Railsback (format %1; this one reads up to %2)")
                .arg(*version)
                .arg(Database::formatVersion)};
    }
}

ProjectError errorOf(const QSqlError& error) {
    // SQLite's primary result codes.
    switch (error.nativeErrorCode().toInt() & 0xff) {
    case 5:
        return {Database::tr("another program is using it")};
    case 8:
        return {Database::tr("it is read-only")};
    case 10:
        return {Database::tr("the disk is full or failing")};
    case 13:
        return {Database::tr("the disk is full")};
    case 14:
        return {Database::tr("its folder is missing, full or read-only")};
    default:
        return {.cause = Database::tr("it is damaged (%1)")
                             .arg(error.databaseText().isEmpty() ? error.text() : error.databaseText()),
                .isDamage = true};
    }
}

} // namespace

void orThrow(const Result<>& outcome) {
    if (!outcome) {
        throw ProjectError{outcome.error()};
    }
}

HeldFile holdFile(const QString& path) {
    HeldFile file(new QFile, [](QFile* held) {
        const std::scoped_lock lock(closing.mutex);
        if (std::unique_ptr<QFile> owned(held); closing.connected) {
            closing.files.push_back(std::move(owned));
        }
    });
    // It may be destroyed on any thread.
    file->moveToThread(nullptr);
    if (QFileInfo(path).isFile()) {
        std::ignore = disk::openForReading(*file, path, QIODevice::Unbuffered);
    }
    return file;
}

std::optional<quint32> Database::versionOf(const QString& path) {
    return versionIn(*holdFile(path));
}

std::unique_lock<std::mutex> Database::keepAllClosed() {
    return std::unique_lock(turns);
}

Database::Database(const QString& path, Mode mode) : m_turn(turns) {
    if (mode == Mode::Existing) {
        checkHeader(path);
    }
    noteConnection(/*connected=*/true);
    try {
        QSqlDatabase connection = QSqlDatabase::addDatabase("QSQLITE", connectionName);
        if (!connection.isValid()) {
            throw ProjectError{tr("Qt's SQLite driver is not installed")};
        }
        // In any other mode SQLite would put an empty file in the place of one that has just been moved away.
        connection.setDatabaseName("file:" + QUrl::toPercentEncoding(QFileInfo(path).absoluteFilePath()) +
                                   "?mode=rw");
        connection.setConnectOptions("QSQLITE_BUSY_TIMEOUT=5000;QSQLITE_OPEN_URI");
        if (!connection.open()) {
            throw errorOf(connection.lastError());
        }
        // EXTRA also flushes the folder, so that a commit survives a power cut just after it. A blank file is a
        // draft, which nothing reads until it is whole.
        run(mode == Mode::Existing ? "PRAGMA synchronous = EXTRA" : "PRAGMA journal_mode = MEMORY");
        // What is deleted or rewritten, such as a remark, must not stay in the file's unused bytes.
        run("PRAGMA secure_delete = ON");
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
    noteConnection(/*connected=*/false);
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
            throw errorOf(std::exchange(query, nullptr)->lastError());
        }
    }
    for (int i = 0; i < values.size(); ++i) {
        query->bindValue(i, values[i]);
    }
    for (bool more = query->exec(); more && query->next();) {
        visit(*query);
    }
    if (query->lastError().isValid()) {
        throw errorOf(query->lastError());
    }
    query->finish();
}

QSet<QString> Database::textsOf(const QString& statement) {
    QSet<QString> texts;
    forEachRow(statement, {}, [&](const QSqlQuery& row) { texts << row.value(0).toString(); });
    return texts;
}

void Database::put(const QString& table, const Row& row, Duplicates duplicates) {
    QStringList columns;
    QVariantList values;
    for (const auto& [column, value] : row) {
        columns << column;
        values << value;
    }
    run(QString("INSERT OR %1 INTO %2 (%3) VALUES (%4)")
            .arg(duplicates == Duplicates::Replace ? "REPLACE" : "IGNORE", table, columns.join(", "),
                 QStringList(row.size(), "?").join(", ")),
        values);
}

} // namespace railsback
