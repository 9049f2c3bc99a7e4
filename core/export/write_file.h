#pragma once

#include "core/base/result.h"

#include <QByteArray>
#include <QList>

namespace railsback {

/// All or nothing: after a failure, an older file of that name is as it was. It never replaces a project.
[[nodiscard]] Result<> writeFile(const QString& path, const QByteArray& bytes);
/// Files that belong together: none is replaced until all have been written.
[[nodiscard]] Result<> writeFiles(const QList<std::pair<QString, QByteArray>>& files);

} // namespace railsback
