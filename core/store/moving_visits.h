#pragma once

#include "core/base/result.h"
#include "core/visit/visit.h"

#include <QStringList>

namespace railsback {

/// Saves a visit that takeOutVisit() gave in another piano's project, or in a new one of that compass.
/// Returns the warnings.
[[nodiscard]] Result<QStringList> saveMovedVisit(const QString& path, const Visit& visit, Compass compass);

} // namespace railsback
