#pragma once

#include <QVariant>

namespace railsback::test {

/// Runs a statement on an SQLite file. Returns its first value, or else whether it ran.
QVariant sqlOn(const QString& path, const QString& statement);

} // namespace railsback::test
