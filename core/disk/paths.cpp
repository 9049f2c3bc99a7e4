#include "core/disk/paths.h"

#include <QFileInfo>

namespace railsback::disk {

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
