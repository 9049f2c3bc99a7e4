#pragma once

#include "core/export/chart_files.h"

#include <QPageSize>

namespace railsback {

/// One page on what music says of the piano. The record's project gives the earlier visit for the drift.
[[nodiscard]] Result<> exportMusicReport(const QString& path, const ChartRecord& record,
                                         QPageSize::PageSizeId paper);

} // namespace railsback
