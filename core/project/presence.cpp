#include "core/project/presence.h"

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

/// The same through any link, and before the file exists.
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
    // It may be let go of on any thread.
    m_mark.moveToThread(nullptr);
    // Until it is claimed, another program may take it for the mark of a dead one.
    do {
        m_mark.close();
        m_path = folder.filePath(m_prefix + '-' + QUuid::createUuid().toString(QUuid::Id128));
    } while (disk::createForWriting(m_mark, m_path) && !(disk::claim(m_mark) && QFile::exists(m_path)));
}

Presence::~Presence() {
    QFile::remove(m_path);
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
        "Presence",
        "This piano is also open in another Railsback window or command. Each keeps the other's takes, "
        "but sees them only after opening the piano again. Where both change the same thing, the later "
        "change stays.");
}

} // namespace railsback
