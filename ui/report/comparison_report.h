#pragma once

#include "core/export/comparison_tables.h"

#include <QPageSize>

namespace railsback {

/// As a PDF if the path says so, and otherwise as CSV with a row for each key.
[[nodiscard]] Result<> exportComparison(const QString& path, const Comparison& comparison,
                                        QPageSize::PageSizeId paper);

} // namespace railsback
