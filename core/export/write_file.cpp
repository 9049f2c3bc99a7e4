#include "core/export/write_file.h"

#include "core/disk/paths.h"
#include "core/disk/system_calls.h"
#include "core/store/project_file.h"

#include <QCoreApplication>
#include <QSaveFile>

#include <list>

namespace railsback {

Result<> writeFile(const QString& path, const QByteArray& bytes) {
    return writeFiles({{path, bytes}});
}

Result<> writeFiles(const QList<std::pair<QString, QByteArray>>& files) {
    const auto failed = [](const QSaveFile& file) {
        return failure(QCoreApplication::translate("File", "%1 cannot be written: %2")
                           .arg(disk::shownPath(file.fileName()), file.errorString()));
    };
    std::list<QSaveFile> drafts;
    for (const auto& [path, bytes] : files) {
        if (ProjectFile::hasProjectContent(path)) {
            return failure(QCoreApplication::translate(
                               "File", "%1 is a Railsback project, and was not replaced. Choose another name")
                               .arg(disk::shownPath(path)));
        }
        // commit() alone overlooks a failure to flush the last bytes.
        if (QSaveFile& file = drafts.emplace_back(path);
            !file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size() || !file.flush()) {
            return failed(file);
        }
    }
    for (QSaveFile& file : drafts) {
        if (!file.commit()) {
            return failed(file);
        }
        disk::syncFolderOf(file.fileName());
    }
    return {};
}

} // namespace railsback
