#include "core/disk/system_calls.h"

#include "core/disk/paths.h"

#include <QFileInfo>
#include <qt_windows.h>

#include <memory>
#include <optional>
#include <tuple>

#include <fcntl.h>
#include <io.h>

namespace railsback::disk {

namespace {

using OwnedHandle = std::unique_ptr<void, decltype(&CloseHandle)>;

/// Null if it fails. Others may do anything to the file meanwhile, as on other systems.
OwnedHandle openHandle(const std::filesystem::path& path, DWORD access, DWORD disposition, DWORD flags) {
    HANDLE handle = CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                nullptr, disposition, flags, nullptr);
    return {handle == INVALID_HANDLE_VALUE ? nullptr : handle, CloseHandle};
}

HANDLE handleOf(const QFile& file) {
    // The C library keeps handles as numbers.
    return reinterpret_cast<HANDLE>(_get_osfhandle(file.handle())); // NOLINT(performance-no-int-to-ptr)
}

bool adopt(QFile& file, OwnedHandle handle, QIODevice::OpenMode mode) {
    const int access = mode.testFlag(QIODevice::WriteOnly) ? _O_WRONLY : _O_RDONLY;
    const int descriptor =
        handle ? _open_osfhandle(reinterpret_cast<std::intptr_t>(handle.release()), access | _O_NOINHERIT) : -1;
    return descriptor >= 0 && file.open(descriptor, mode, QFile::AutoCloseHandle);
}

std::optional<std::tuple<DWORD, DWORD, DWORD>> identityOf(HANDLE handle) {
    BY_HANDLE_FILE_INFORMATION info{};
    if (handle == nullptr || GetFileInformationByHandle(handle, &info) == FALSE) {
        return std::nullopt;
    }
    return std::tuple(info.dwVolumeSerialNumber, info.nFileIndexHigh, info.nFileIndexLow);
}

} // namespace

QString textOfPath(const std::filesystem::path& path) {
    return QString::fromStdWString(path.native());
}

std::filesystem::path pathOf(const QString& text) {
    return text.toStdWString();
}

bool createNew(QFile& file, Access /*most*/) {
    // Given permissions, Qt would write an access list in place of the one that the folder hands down.
    return file.open(QIODevice::WriteOnly | QIODevice::NewOnly);
}

bool sync(QFile& file) {
    return file.flush() &&
           (FlushFileBuffers(handleOf(file)) != FALSE || GetLastError() == ERROR_INVALID_FUNCTION);
}

void syncFolderOf(const QString& path) {
    if (const OwnedHandle folder = openHandle(pathOf(QFileInfo(path).absolutePath()), GENERIC_WRITE,
                                              OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS)) {
        FlushFileBuffers(folder.get());
    }
}

bool renameOver(const QString& path, const QString& newPath) {
    const auto move = [](const QString& from, const QString& to) {
        return MoveFileExW(pathOf(from).c_str(), pathOf(to).c_str(),
                           MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != FALSE;
    };
    if (move(path, newPath)) {
        return true;
    }
    // Windows replaces no file that is open, but it lets one step aside. A crash between the steps leaves both.
    const DWORD cause = GetLastError();
    const QFileInfo former(newPath);
    const QString aside = freePath(newPath + ".former", "");
    if (cause == ERROR_ACCESS_DENIED && former.isFile() && former.isWritable() && move(newPath, aside)) {
        if (move(path, newPath)) {
            DeleteFileW(pathOf(aside).c_str());
            return true;
        }
        move(aside, newPath);
    }
    SetLastError(cause);
    return false;
}

bool isAt(const QFile& file, const QString& path) {
    const auto named = identityOf(openHandle(pathOf(path), FILE_READ_ATTRIBUTES, OPEN_EXISTING, 0).get());
    return file.isOpen() && named && named == identityOf(handleOf(file));
}

bool openForReading(QFile& file, const QString& path, QIODevice::OpenMode buffering) {
    return adopt(file, openHandle(pathOf(path), GENERIC_READ, OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL),
                 QIODevice::ReadOnly | buffering);
}

QString nameForOtherPrograms(const QFile& /*file*/, const QString& path) {
    return path;
}

} // namespace railsback::disk
