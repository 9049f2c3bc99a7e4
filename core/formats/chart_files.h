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

/// The second file that is written with that one: a .scl gets its .kbm beside it.
[[nodiscard]] std::optional<QString> companionOf(const QString& path);

/// By the path's extension.
[[nodiscard]] Result<> writeChartFile(const QString& path, const ChartRecord& record);

} // namespace railsback
