#pragma once

#include <QString>

namespace railsback {

/// What to call a piano that came from this path: its folder's name, or that of a file that holds all of it.
[[nodiscard]] QString pianoNameFrom(const QString& path);

/// `text` with whatever some file system forbids replaced.
[[nodiscard]] QString asFileName(QString text);

} // namespace railsback
