#include "core/disk/system_calls.h"

#include <QFileInfo>

#include <cerrno>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace railsback::disk {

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

bool claim(const QFile& file) {
    return flock(file.handle(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

bool isAt(const QFile& file, const QString& path) {
    struct stat opened {};
    struct stat named {};
    return fstat(file.handle(), &opened) == 0 && stat(QFile::encodeName(path).constData(), &named) == 0 &&
           opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

bool openForReading(QFile& file, const std::filesystem::path& path) {
    const int handle = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    return handle >= 0 && file.open(handle, QIODevice::ReadOnly, QFile::AutoCloseHandle);
}

QString aliasOf(const QFile& file) {
    return QString("/proc/%1/fd/%2").arg(getpid()).arg(file.handle());
}

} // namespace railsback::disk
