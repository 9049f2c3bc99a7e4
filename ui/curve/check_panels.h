#pragma once

#include "ui/models/bench.h"

class QWidget;

/// Ways to check a tuning before a pin is turned.
namespace railsback {

/// One interval's beat rates across the keyboard, as found and in each tuning.
[[nodiscard]] QWidget* makeBeatsPanel(Bench& bench);
/// The tunings' figures side by side.
[[nodiscard]] QWidget* makeTuningsPanel(Bench& bench);
/// The coinciding partials of the lowest and highest selected key.
[[nodiscard]] QWidget* makeTwoKeysPanel(Bench& bench);

} // namespace railsback
