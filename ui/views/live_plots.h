#pragma once

#include "ui/plots/plot.h"
#include "ui/services/bench.h"

namespace railsback {

/// Calls `refresh` after the project or its chart has changed, while `view` can be seen.
void onEveryChange(QWidget* view, Bench& bench, std::function<void()> refresh);

/// A plot that asks `content` again whenever the project or its chart changes, while it can be seen.
[[nodiscard]] Plot* livePlot(const QString& name, Bench& bench, std::function<PlotContent()> content);

[[nodiscard]] Plot* liveStretchPlot(Bench& bench);
[[nodiscard]] Plot* liveInharmonicityPlot(Bench& bench);

} // namespace railsback
