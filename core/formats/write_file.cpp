#include "core/formats/write_file.h"

#include <QCoreApplication>
#include <QDir>
#include <QSaveFile>

namespace railsback {

Result<> writeFile(const QString& path, const QByteArray& bytes) {
    QSaveFile file(path);
    // commit() alone overlooks a failure to flush the last bytes.
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size() || !file.flush() ||
        !file.commit()) {
        return failure(QCoreApplication::translate("File", "%1 cannot be written: %2")
                           .arg(QDir::toNativeSeparators(path), file.errorString()));
    }
    return {};
}

} // namespace railsback
