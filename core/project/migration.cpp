#include "core/project/migration.h"

#include "core/project/changes.h"
#include "core/project/schema.h"

#include <QFile>
#include <QSaveFile>

namespace railsback {

namespace {

/// The copy appears whole or not at all, and never in place of another.
QString keepCopyOf(const QString& path, int version) {
    constexpr qint64 blockBytes = 1 << 20;
    const QString name = QString("%1.format-%2").arg(path).arg(version);
    QString copyPath = name;
    for (int number = 2; QFile::exists(copyPath); ++number) {
        copyPath = name + '-' + QString::number(number);
    }
    QFile file(path);
    QSaveFile copy(copyPath);
    bool sound = file.open(QIODevice::ReadOnly) && copy.open(QIODevice::WriteOnly);
    while (sound && !file.atEnd()) {
        const QByteArray block = file.read(blockBytes);
        sound = !block.isEmpty() && copy.write(block) == block.size();
    }
    if (!sound || !copy.commit()) {
        throw ProjectError{
            Database::tr("it has to be brought up to a newer format, and no copy of it can be kept first (%1)")
                .arg(file.error() != QFile::NoError ? file.errorString() : copy.errorString())};
    }
    return copyPath;
}

void upgrade(Database& database) {
    database.run("BEGIN IMMEDIATE");
    // Another program may have been quicker.
    if (database.version() < Database::formatVersion) {
        QStringList warnings;
        const Project project = schema::read(
            database, [](const QUuid&) { return TakeSound(); }, warnings);
        Project withoutPasses = project;
        for (Session& session : withoutPasses.sessions) {
            session.passes.clear();
            session.heardSinceTuning.clear();
            session.held.reset();
        }
        schema::upgradeFromFormat1(database);
        Changes(&withoutPasses, project).applyTo(database);
    }
    database.run("COMMIT");
}

} // namespace

QString migrate(const QString& path) {
    Database database(path);
    const int version = database.version();
    if (version >= Database::formatVersion) {
        return {};
    }
    // Outside the transaction, whose locks would be lost when the copying closes the file.
    QString copy = keepCopyOf(path, version);
    try {
        upgrade(database);
    } catch (const ProjectError&) {
        QFile::remove(copy);
        throw;
    }
    return copy;
}

} // namespace railsback
