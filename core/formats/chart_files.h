#pragma once

#include "core/project/session.h"

namespace railsback {

/// A chart, with whose it is and what it was made from.
struct ChartRecord {
    Project project;
    Scale scale;
    Chart chart;
};

/// The extensions that writeChartFile() knows, without their dot.
[[nodiscard]] QStringList chartFileTypes();

/// By the path's extension. A .scl gets its .kbm beside it.
[[nodiscard]] Result<> writeChartFile(const QString& path, const ChartRecord& record);

} // namespace railsback
