#pragma once

#include "ui/services/bench.h"

class QWidget;

namespace railsback {

/// How pure and how even each tuning's intervals are, side by side.
[[nodiscard]] QWidget* makeTuningsPanel(Bench& bench);
/// The entropy of each tuning, and how it fell while the current one was computed.
[[nodiscard]] QWidget* makeEntropyPanel(Bench& bench);

} // namespace railsback
