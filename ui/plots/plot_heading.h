#pragma once

#include "ui/plots/plot_content.h"

class QPainter;

namespace railsback {

/// Lays the title and the legend out in rows above a plot, where they cover no data, and returns their
/// height. With no painter it only measures.
int paintHeading(QPainter* painter, const PlotContent& content, int width, Theme theme);

/// The rounded ground of a plot or another display.
void paintPanel(QPainter& painter, const QRectF& rect);

[[nodiscard]] QPen penOf(const Series& series, Theme theme);

} // namespace railsback
