#pragma once

#include "core/base/result.h"

namespace railsback {

/// Text as editors save it: UTF-8 or UTF-16 with or without a byte-order mark, or else Windows-1252. All its
/// line ends become line feeds.
[[nodiscard]] QString decodeText(const QByteArray& bytes);

/// The error does not name the file.
[[nodiscard]] Result<QByteArray> readBytes(const QString& path, qint64 mostBytes);

} // namespace railsback
