#pragma once

#include "core/audio/result.h"

#include <QByteArray>

namespace railsback {

/// All or nothing: after a failure, an older file of that name is as it was.
[[nodiscard]] Result<> writeFile(const QString& path, const QByteArray& bytes);

} // namespace railsback
