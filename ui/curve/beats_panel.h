#pragma once

#include "ui/services/bench.h"

class QWidget;

namespace railsback {

/// One interval's beat rates across the keyboard, as found and in each tuning.
[[nodiscard]] QWidget* makeBeatsPanel(Bench& bench);

} // namespace railsback
