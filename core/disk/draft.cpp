#include "core/disk/draft.h"

#include "core/disk/paths.h"
#include "core/disk/system_calls.h"

#include <QCoreApplication>
#include <QDir>
#include <QRegularExpression>
#include <QUuid>

namespace railsback::disk {

Draft::Draft(const QString& path) : m_place(behindLinks(path)) {
    removeAbandonedDrafts(m_place);
    m_opened =
        createClaimed(m_file, [this] {
            return m_place + '.' + QUuid::createUuid().toString(QUuid::Id128).left(8) + ".railsback.part";
        }).map([this](const QString& created) { m_path = created; });
}

Draft::~Draft() {
    if (m_opened) {
        QFile::remove(path());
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
    if (existing == Existing::Keep) {
        return rename(path(), m_place);
    }
    if (!renameOver(m_path, m_place)) {
        return failure(qt_error_string());
    }
    syncFolderOf(m_place);
    return {};
}

Result<QString> createClaimed(QFile& file, const std::function<QString()>& freshPath) {
    QString path;
    // Until the file is claimed, another program may take it for abandoned and remove it.
    do {
        file.close();
        path = freshPath();
        if (!createForWriting(file, path)) {
            return failure(qt_error_string());
        }
    } while (!(claim(file) && QFile::exists(path)));
    return path;
}

void removeAbandonedDrafts(const QString& path) {
    const QFileInfo place(path);
    // Earlier versions left the program's name out.
    const QRegularExpression draftName(QString(R"((\.[0-9a-f]{8}\.railsback|^%1\.[0-9a-f]{8})\.part$)")
                                           .arg(QRegularExpression::escape(place.fileName())));
    for (const QFileInfo& found : place.dir().entryInfoList({"*.part"}, QDir::Files | QDir::Hidden)) {
        if (QFile draft; draftName.match(found.fileName()).hasMatch() &&
                         openForReading(draft, found.filePath()) && claim(draft)) {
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
