#pragma once

#include "ui/services/bench.h"

class QWidget;

namespace railsback {

/// The coinciding partials of the lowest and highest selected key.
[[nodiscard]] QWidget* makeTwoKeysPanel(Bench& bench);

} // namespace railsback
