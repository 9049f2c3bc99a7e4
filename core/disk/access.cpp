#include "core/disk/access.h"

#include <QFileInfo>

namespace railsback::disk {

Access accessForCopiesOf(const QString& path) {
    const QFileInfo file(path);
    return file.exists() ? (file.permissions() & anyAccess) | ownerOnly : anyAccess;
}

void narrowAccess(const QString& path, Access most) {
    if (const Access now = QFile::permissions(path) & anyAccess; (now & most) != now) {
        QFile::setPermissions(path, now & most);
    }
}

} // namespace railsback::disk
