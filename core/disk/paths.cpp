#include "core/disk/paths.h"

#include <QDir>
#include <QFileInfo>

#include <set>

namespace railsback::disk {

QString commonSpellingOf(const QString& path) {
    return caseOfNames == Qt::CaseSensitive ? path : path.toCaseFolded();
}

QString shownPath(const QString& path) {
    return QDir::toNativeSeparators(path);
}

QString aboutFile(const QString& path, const QString& remark) {
    return shownPath(path) + ": " + remark;
}

QStringList withoutRepeats(const QStringList& paths) {
    std::set<QString> seen;
    QStringList kept;
    for (const QString& path : paths) {
        if (seen.insert(commonSpellingOf(path)).second) {
            kept << path;
        }
    }
    return kept;
}

bool hasEntry(const std::filesystem::path& path) {
    std::error_code error;
    return std::filesystem::exists(std::filesystem::symlink_status(path, error));
}

bool exists(const QString& path) {
    std::error_code error;
    return std::filesystem::exists(pathOf(path), error);
}

bool isFile(const QString& path) {
    std::error_code error;
    return std::filesystem::is_regular_file(pathOf(path), error);
}

bool isFolder(const QString& path) {
    std::error_code error;
    return std::filesystem::is_directory(pathOf(path), error);
}

bool areSameFile(const QString& one, const QString& other) {
    std::error_code error;
    return std::filesystem::equivalent(pathOf(one), pathOf(other), error);
}

QString behindLinks(const QString& path) {
    const QFileInfo file(path);
    return file.isSymLink() && file.exists() ? file.canonicalFilePath() : file.absoluteFilePath();
}

QString freePath(const QString& stem, const QString& ending) {
    QString path = stem + ending;
    for (int number = 2; hasEntry(pathOf(path)); ++number) {
        path = stem + ' ' + QString::number(number) + ending;
    }
    return path;
}

} // namespace railsback::disk
