#include "core/disk/draft.h"

#include "core/disk/paths.h"
#include "core/disk/system_calls.h"

#include <QCoreApplication>
#include <QDir>
#include <QUuid>

namespace railsback::disk {

Draft::Draft(const QString& path, Access most)
    : m_place(behindLinks(path)),
      m_path(m_place + '.' + QUuid::createUuid().toString(QUuid::Id128).left(8) + ".railsback.part"),
      m_presence(m_path), m_file(m_path) {
    removeAbandonedDrafts(m_place);
    if (!createNew(m_file, most & accessForCopiesOf(m_place))) {
        m_opened = failure(m_file.errorString());
    }
}

Draft::~Draft() {
    if (m_opened) {
        m_file.remove();
    }
}

Result<> Draft::copyFrom(QFile& source) {
    constexpr qint64 blockBytes = 1 << 20;
    if (!m_opened) {
        return m_opened;
    }
    source.seek(0);
    while (!source.atEnd()) {
        const QByteArray block = source.read(blockBytes);
        if (block.isEmpty()) {
            return failure(source.errorString());
        }
        if (m_file.write(block) != block.size() || !m_file.flush()) {
            // Qt has no error for a write that was only cut short.
            return failure(qt_error_string());
        }
    }
    return {};
}

Result<> Draft::putInPlace(Existing existing) {
    if (!m_opened) {
        return m_opened;
    }
    if (!sync(m_file)) {
        return failure(qt_error_string());
    }
    m_file.close();
    if (existing == Existing::Keep) {
        return rename(path(), m_place);
    }
    if (!renameOver(m_path, m_place)) {
        return failure(qt_error_string());
    }
    syncFolderOf(m_place);
    return {};
}

void removeAbandonedDrafts(const QString& path) {
    for (const QFileInfo& found :
         QFileInfo(path).dir().entryInfoList({"*.railsback.part"}, QDir::Files | QDir::Hidden)) {
        if (!Presence(found.filePath()).isShared()) {
            QFile::remove(found.filePath() + "-journal");
            QFile::remove(found.filePath());
        }
    }
}

Result<> rename(const QString& path, const QString& newPath) {
    if (QFile file(path); !file.rename(newPath)) {
        return failure(exists(newPath)
                           ? QCoreApplication::translate("File", "there is a file of that name already")
                           : file.errorString());
    }
    syncFolderOf(newPath);
    return {};
}

} // namespace railsback::disk
