#pragma once

#include "core/base/result.h"
#include "core/disk/access.h"
#include "core/visit/visit.h"

#include <QStringList>

namespace railsback {

/// Saves a visit that takeOutVisit() gave in another piano's project, or in a new one of that compass.
/// A new one allows no more than `most`. Returns the warnings.
[[nodiscard]] Result<QStringList> saveMovedVisit(const QString& path, const Visit& visit, Compass compass,
                                                 disk::Access most);

} // namespace railsback
