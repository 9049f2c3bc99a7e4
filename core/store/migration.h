#pragma once

#include <QString>

namespace railsback {

/// Brings a file of an older format up to the present one, in one transaction, after it has put a copy of it
/// beside it. Returns the copy's path, or nothing if the file was up to date. Throws a ProjectError.
QString migrate(const QString& path);

} // namespace railsback
