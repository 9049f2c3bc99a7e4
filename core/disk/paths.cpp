#include "core/disk/paths.h"

#include <QFileInfo>

namespace railsback::disk {

namespace {

bool hasEntry(const std::filesystem::path& path) {
    std::error_code error;
    return std::filesystem::exists(std::filesystem::symlink_status(path, error));
}

} // namespace

QString textOfPath(const std::filesystem::path& path) {
    QStringList names;
    for (const QByteArray& bytes : QByteArray::fromStdString(path.string()).split('/')) {
        const QString name = QString::fromUtf8(bytes);
        names << (name.toUtf8() == bytes ? name : QString::fromLatin1(bytes));
    }
    return names.join('/');
}

std::filesystem::path pathOf(const QString& text) {
    if (std::filesystem::path usual = text.toStdString(); hasEntry(usual)) {
        return usual;
    }
    std::filesystem::path path = text.startsWith('/') ? "/" : "";
    for (const QString& name : text.split('/', Qt::SkipEmptyParts)) {
        const std::filesystem::path inUtf8 = path / name.toStdString();
        const std::filesystem::path inLatin1 = path / name.toLatin1().toStdString();
        const bool fitsLatin1 = QString::fromLatin1(name.toLatin1()) == name;
        path = fitsLatin1 && !hasEntry(inUtf8) && hasEntry(inLatin1) ? inLatin1 : inUtf8;
    }
    return path;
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
