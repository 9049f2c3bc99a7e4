#include "core/words/file_names.h"

#include "core/disk/paths.h"
#include "core/words/note_names.h"

#include <QDir>
#include <QFileInfo>
#include <QRegularExpression>

namespace railsback {

QString pianoNameFrom(const QString& path) {
    const QFileInfo info(QDir::cleanPath(QFileInfo(path).absoluteFilePath()));
    if (disk::isFolder(path)) {
        return info.fileName();
    }
    const QString name = info.completeBaseName();
    return noteNameIn(name) || name.size() <= 3 ? info.dir().dirName() : name;
}

QString asFileName(QString text) {
    text = text.replace(QRegularExpression(R"([<>:"/\\|?*\x00-\x1f]|^\.+)"), " ").simplified().left(76);
    // Windows keeps these names for its devices, whatever ending follows them.
    text.replace(QRegularExpression(R"(^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$)))",
                                    QRegularExpression::CaseInsensitiveOption),
                 "\\1_");
    return text.isEmpty() ? "Piano" : text;
}

} // namespace railsback
