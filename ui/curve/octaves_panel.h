#pragma once

#include "ui/services/bench.h"

class QWidget;

namespace railsback {

/// The octave type that the current tuning amounts to in each register, and how fast those octaves beat.
[[nodiscard]] QWidget* makeOctavesPanel(Bench& bench);

} // namespace railsback
