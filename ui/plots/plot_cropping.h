#pragma once

#include "ui/plots/plot_content.h"

namespace railsback {

/// Without what lies beyond the axes' ends. Qt leaves the clipping out of an SVG, so it cannot be left to the
/// painter.
[[nodiscard]] PlotContent croppedToAxes(PlotContent content);

} // namespace railsback
