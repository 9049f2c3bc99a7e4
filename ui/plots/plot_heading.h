#pragma once

#include "ui/plots/plot_content.h"

class QPainter;

namespace railsback {

/// Lays the title and the legend out in rows above a plot, where they cover no data, and returns their
/// height. With no painter it only measures.
int paintHeading(QPainter* painter, const PlotContent& content, int width, Theme theme);

[[nodiscard]] QPen penOf(const Series& series, Theme theme);

} // namespace railsback
