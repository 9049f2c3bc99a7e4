#pragma once

#include "ui/plots/plot_content.h"

class QCPAxis;

namespace railsback {

/// Gives an axis its scale, ticks, label and grid, but not its range.
void styleAxis(QCPAxis& axis, const Axis& wanted, Theme theme);

} // namespace railsback
