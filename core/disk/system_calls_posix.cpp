#include "core/disk/system_calls.h"

#include "core/disk/paths.h"

#include <QFileInfo>

#include <cerrno>
#include <cstdio>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace railsback::disk {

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

bool createNew(QFile& file, Access most) {
    return file.open(QIODevice::WriteOnly | QIODevice::NewOnly, most);
}

bool sync(QFile& file) {
    return file.flush() && (fsync(file.handle()) == 0 || errno == EINVAL);
}

void syncFolderOf(const QString& path) {
    const int folder = open(QFileInfo(path).filesystemAbsolutePath().c_str(), O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

bool renameOver(const QString& path, const QString& newPath) {
    return std::rename(QFile::encodeName(path).constData(), QFile::encodeName(newPath).constData()) == 0;
}

bool isAt(const QFile& file, const QString& path) {
    struct stat opened {};
    struct stat named {};
    return fstat(file.handle(), &opened) == 0 && stat(QFile::encodeName(path).constData(), &named) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

bool openForReading(QFile& file, const QString& path, QIODevice::OpenMode buffering) {
    const int handle = open(pathOf(path).c_str(), O_RDONLY | O_CLOEXEC);
    return handle >= 0 && file.open(handle, QIODevice::ReadOnly | buffering, QFile::AutoCloseHandle);
}

QString nameForOtherPrograms(const QFile& file, const QString& path) {
    return QFileInfo::exists(path) ? path : QString("/proc/%1/fd/%2").arg(getpid()).arg(file.handle());
}

} // namespace railsback::disk
