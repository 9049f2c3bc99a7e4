#include "core/store/backup_folder.h"

#include "core/disk/paths.h"

#include <QDir>
#include <QRegularExpression>

namespace railsback::backups {

namespace {

constexpr auto timeFormat = "yyyy-MM-dd'T'HHmmss";
/// These 48 random bits tell any number of customers apart, and leave room in a file's name.
constexpr int markDigits = 12;

QFileInfo placeOf(const QString& project) {
    return QFileInfo(disk::behindLinks(project));
}

} // namespace

bool Backup::bearsNameOf(const QString& file) const {
    return QFileInfo(project).fileName().compare(placeOf(file).fileName(), disk::caseOfNames) == 0;
}

QString markOf(const QUuid& piano) {
    return piano.toString(QUuid::Id128).left(markDigits);
}

QString folderOf(const QString& project) {
    return placeOf(project).dir().filePath(folderName);
}

QString pathFor(const QString& project, const QDateTime& made, const QString& mark) {
    QStringList parts{placeOf(project).fileName(), made.toString(timeFormat), mark, "backup"};
    parts.removeAll(QString());
    return QDir(folderOf(project)).filePath(parts.join('.'));
}

QList<Backup> allBeside(const QString& project) {
    const QRegularExpression form(R"(^(.+)\.([-0-9]+T[0-9]+)(?:\.([0-9a-f]+))?\.backup$)");
    const QDir projects = placeOf(project).dir();
    QList<Backup> found;
    for (const QFileInfo& file : QDir(folderOf(project)).entryInfoList(QDir::Files | QDir::Hidden)) {
        const QRegularExpressionMatch name = form.match(file.fileName());
        if (const QDateTime made = QDateTime::fromString(name.captured(2), timeFormat); made.isValid()) {
            found << Backup{file.filePath(), made, projects.filePath(name.captured(1)), name.captured(3)};
        }
    }
    std::ranges::stable_sort(found, std::greater{}, &Backup::made);
    return found;
}

} // namespace railsback::backups
