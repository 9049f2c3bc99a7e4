#include "core/store/migration.h"

#include "core/store/changes.h"
#include "core/store/file_copy.h"
#include "core/store/older_formats.h"
#include "core/store/schema.h"

namespace railsback {

namespace {

/// Copies the file without replacing any other. An identical copy that a killed migration left is used again.
QString keepCopyOf(const QString& path, int version) {
    const QString name = QString("%1.format-%2").arg(path).arg(version);
    QString copyPath = name;
    for (int number = 2; QFile::exists(copyPath); ++number) {
        if (haveSameBytes(copyPath, path)) {
            return copyPath;
        }
        copyPath = name + '-' + QString::number(number);
    }
    try {
        disk::Draft copy(copyPath, disk::accessForCopiesOf(path));
        copyProjectFile(path, copy);
        orThrow(copy.putInPlace(disk::Draft::Existing::Keep));
    } catch (const ProjectError& error) {
        throw ProjectError{
            Database::tr(
                "it must be converted to a newer format, but the safety copy could not be made first (%1)")
                .arg(error.cause)};
    }
    return copyPath;
}

void upgrade(Database& database) {
    database.run("BEGIN IMMEDIATE");
    // Another program may have been quicker.
    if (database.version() < Database::formatVersion) {
        schema::Remarks remarks;
        const Project project = schema::read(
            database, [](const QUuid&) { return RecordingSound(); }, remarks);
        Project stored = project;
        stored.id = QUuid();
        for (Visit& visit : stored.visits) {
            visit.passes.clear();
            visit.log.clear();
            visit.held.reset();
        }
        schema::upgradeTables(database);
        Changes(&stored, project).applyTo(database);
    }
    database.run("COMMIT");
}

/// Earlier versions may have left the paths of deleted recordings in the file's unused bytes.
void clearUnusedBytes(Database& database) {
    try {
        database.run("VACUUM");
    } catch (const ProjectError&) {
        // It needs room for a second file, and sound pages. The piano is whole without it, and must be saved.
    }
}

} // namespace

QString migrate(const QString& path) {
    const int version = Database(path).version();
    if (version >= Database::formatVersion) {
        return {};
    }
    QString copy = keepCopyOf(path, version);
    try {
        Database database(path);
        upgrade(database);
        clearUnusedBytes(database);
    } catch (const ProjectError&) {
        QFile::remove(copy);
        throw;
    }
    return copy;
}

} // namespace railsback
