#include "core/disk/presence.h"

#include "core/disk/paths.h"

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

/// A hash of the file's path. It is the same through any link, and before the file exists.
QString digestOf(const QString& given) {
    const QFileInfo file(given);
    const QString path = file.exists() ? file.canonicalFilePath()
                                       : QDir(file.absoluteDir().canonicalPath()).filePath(file.fileName());
    return QCryptographicHash::hash(disk::commonSpellingOf(path).toUtf8(), QCryptographicHash::Sha1).toHex();
}

} // namespace

Presence::Presence(const QString& path)
    : m_prefix(digestOf(path)), m_name(m_prefix + '-' + QUuid::createUuid().toString(QUuid::Id128) + ".lock"),
      m_lock(marksFolder().filePath(m_name)) {
    marksFolder().mkpath(".");
    // Without the lock the file can still be used; other programs just cannot tell.
    m_lock.tryLock();
}

bool Presence::isShared() const {
    return std::ranges::any_of(marksFolder().entryList({m_prefix + "-*.lock"}, QDir::Files),
                               [this](const QString& name) {
                                   // Locking succeeds, and removes the file, only if its process has died.
                                   QLockFile other(marksFolder().filePath(name));
                                   other.setStaleLockTime(0);
                                   return name != m_name && !other.tryLock();
                               });
}

QString Presence::warning() {
    return QCoreApplication::translate(
        "Presence", "This piano is also open in another Railsback window or command. Recordings from both are "
                    "saved, but each shows the other's only after you open the piano again. If both change the "
                    "same thing, the later change is kept.");
}

} // namespace railsback
