#pragma once

#include "core/base/result.h"
#include "core/disk/access.h"
#include "core/disk/presence.h"

#include <QFile>

namespace railsback::disk {

/// A file that is built under another name beside its place, so that it appears whole or not at all. If it is
/// never put in place, it is removed. Errors give the cause, and do not name the file. QSaveFile cannot serve:
/// SQLite needs the name, and a new project must never replace another.
class Draft {
public:
    enum class Existing { Keep, Replace };

    /// It allows no more than `most`, nor more than a file that is in its place.
    explicit Draft(const QString& path, Access most = anyAccess);
    ~Draft();

    /// Whether the empty draft could be made.
    [[nodiscard]] const Result<>& opened() const { return m_opened; }
    /// Its temporary name, for a library that opens files itself.
    [[nodiscard]] QString path() const { return m_path; }
    /// Writes all the bytes of an open file.
    [[nodiscard]] Result<> copyFrom(QFile& source);
    /// When this returns, the file and its name are on the disk.
    [[nodiscard]] Result<> putInPlace(Existing existing);

private:
    QString m_place;
    QString m_path;
    Presence m_presence;
    QFile m_file;
    Result<> m_opened;
};

/// Removes the drafts that a killed program left in that file's folder.
void removeAbandonedDrafts(const QString& path);

/// Never in place of another file. When this returns, the new name is on the disk.
[[nodiscard]] Result<> rename(const QString& path, const QString& newPath);

} // namespace railsback::disk
