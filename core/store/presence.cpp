#include "core/store/presence.h"

#include "core/disk/draft.h"
#include "core/disk/paths.h"
#include "core/disk/system_calls.h"

#include <QCoreApplication>
#include <QCryptographicHash>
#include <QDir>
#include <QStandardPaths>
#include <QUuid>

namespace railsback {

namespace {

QDir marksFolder() {
    return QStandardPaths::writableLocation(QStandardPaths::CacheLocation) + "/open";
}

/// A hash of the project's path. It is the same through any link, and before the file exists.
QString digestOf(const QString& project) {
    const QFileInfo file(project);
    const QString path = file.exists() ? file.canonicalFilePath()
                                       : QDir(file.absoluteDir().canonicalPath()).filePath(file.fileName());
    return QCryptographicHash::hash(disk::commonSpellingOf(path).toUtf8(), QCryptographicHash::Sha1).toHex();
}

} // namespace

Presence::Presence(const QString& project) : m_prefix(digestOf(project)) {
    const QDir folder = marksFolder();
    folder.mkpath(".");
    // It may be destroyed on any thread.
    m_mark.moveToThread(nullptr);
    // Without a mark the project still works; other programs just cannot tell that it is open.
    m_path = disk::createClaimed(m_mark, [&] {
                 return folder.filePath(m_prefix + '-' + QUuid::createUuid().toString(QUuid::Id128));
             }).value_or(QString());
}

Presence::~Presence() {
    if (!m_path.isEmpty()) {
        QFile::remove(m_path);
    }
}

bool Presence::isShared() const {
    bool shared = false;
    for (const QFileInfo& found : marksFolder().entryInfoList(QDir::Files)) {
        QFile mark;
        if (found.filePath() == m_path || !disk::openForReading(mark, found.filePath())) {
            continue;
        }
        if (disk::claim(mark)) {
            QFile::remove(found.filePath());
        } else {
            shared |= found.fileName().startsWith(m_prefix);
        }
    }
    return shared;
}

QString Presence::warning() {
    return QCoreApplication::translate(
        "Presence", "This piano is also open in another Railsback window or command. Recordings from both are "
                    "saved, but each shows the other's only after you open the piano again. If both change the "
                    "same thing, the later change is kept.");
}

} // namespace railsback
