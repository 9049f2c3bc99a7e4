#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// A chart, with the project and the scale that it was made from.
struct ChartRecord {
    Project project;
    Scale scale;
    Chart chart;
};

/// The extensions that writeChartFile() knows, without their dot.
[[nodiscard]] QStringList chartFileTypes();

/// The second file that is written with that one: a .scl gets its .kbm beside it.
[[nodiscard]] std::optional<QString> companionOf(const QString& path);

/// The path's extension chooses the format.
[[nodiscard]] Result<> writeChartFile(const QString& path, const ChartRecord& record);

} // namespace railsback
