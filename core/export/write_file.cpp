#include "core/export/write_file.h"

#include "core/audio/sound_kind.h"
#include "core/disk/paths.h"
#include "core/disk/system_calls.h"
#include "core/store/project_file.h"

#include <QCoreApplication>
#include <QFileInfo>
#include <QSaveFile>

#include <list>

namespace railsback {

namespace {

tl::unexpected<QString> notWritten(const QSaveFile& file) {
    return failure(QCoreApplication::translate("File", "%1 cannot be written: %2")
                       .arg(disk::shownPath(file.fileName()), file.errorString()));
}

tl::unexpected<QString> mayBeARecording(const QString& path) {
    return failure(QCoreApplication::translate("File", "%1 may be a recording, and was not replaced. Choose "
                                                       "another name, or delete that file first")
                       .arg(disk::shownPath(path)));
}

Result<> fill(QSaveFile& file, const std::function<Result<>()>& write) {
    if (ProjectFile::hasProjectContent(file.fileName())) {
        return failure(QCoreApplication::translate(
                           "File", "%1 is a Railsback project, and was not replaced. Choose another name")
                           .arg(disk::shownPath(file.fileName())));
    }
    if (beginsAsSound(file.fileName()) && !tagOf(file.fileName())) {
        return mayBeARecording(file.fileName());
    }
    if (!file.open(QIODevice::WriteOnly)) {
        return notWritten(file);
    }
    const Result<> written = write();
    // commit() alone overlooks a failure to flush the last bytes.
    return file.error() == QFile::NoError && file.flush() ? written : notWritten(file);
}

Result<> putInPlace(QSaveFile& file) {
    if (!file.commit()) {
        return notWritten(file);
    }
    disk::syncFolderOf(file.fileName());
    return {};
}

} // namespace

Result<> writeFile(const QString& path, const QByteArray& bytes) {
    return writeFiles({{path, bytes}});
}

Result<> writeFiles(const QList<std::pair<QString, QByteArray>>& files) {
    std::list<QSaveFile> drafts;
    Result<> outcome;
    for (const std::pair<QString, QByteArray>& each : files) {
        QSaveFile& file = drafts.emplace_back(each.first);
        outcome = outcome.and_then([&] {
            return fill(file, [&] {
                return file.write(each.second) == each.second.size() ? Result<>() : notWritten(file);
            });
        });
    }
    for (QSaveFile& file : drafts) {
        outcome = outcome.and_then([&] { return putInPlace(file); });
    }
    return outcome;
}

Result<> mayWriteSoundTo(const QString& path) {
    if (disk::isFile(path) && QFileInfo(path).size() > 0 && !tagOf(path)) {
        return mayBeARecording(path);
    }
    return {};
}

Result<> writeSoundFile(const QString& path, const SoundStream& sound, SoundFormat format, SoundTag tag) {
    QSaveFile file(path);
    return mayWriteSoundTo(path)
        .and_then([&] { return fill(file, [&] { return encodeSound(file, sound, format, tag); }); })
        .and_then([&] { return putInPlace(file); });
}

} // namespace railsback
