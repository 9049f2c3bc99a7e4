#pragma once

#include "core/export/chart_files.h"
#include "ui/plots/plot_content.h"

#include <QPageSize>

namespace railsback {

/// Qt SVG is optional.
[[nodiscard]] bool canWriteSvg();
/// Whether that file is painted, which takes a QApplication, though no display.
[[nodiscard]] bool isPainted(const QString& path);
[[nodiscard]] bool isExportable(const QString& path);

/// The message for a path that is not, where the `other` extensions would do as well.
[[nodiscard]] QString unknownExport(const QString& path, const QStringList& other = {});

/// Any export, by the path's extension. A picture holds the stretch above the inharmonicity.
[[nodiscard]] Result<> exportChart(const QString& path, const ChartRecord& record, QPageSize::PageSizeId paper);

/// Plots one above the other, as SVG if the path says so and otherwise as PNG.
[[nodiscard]] Result<> exportPlots(const QString& path, const std::vector<PlotContent>& plots);

} // namespace railsback
