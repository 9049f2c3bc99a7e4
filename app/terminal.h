#pragma once

#include <QByteArray>

#include <cstdio>

/// Standard output and standard error, which each system treats in its own way.
namespace railsback {

[[nodiscard]] bool isTerminal(std::FILE* stream);
/// Writes and flushes. A file or a pipe gets the bytes unchanged, and a terminal shows them as UTF-8 text.
bool writeTo(std::FILE* stream, const QByteArray& bytes);

} // namespace railsback
