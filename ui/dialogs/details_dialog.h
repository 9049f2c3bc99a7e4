#pragma once

#include "ui/services/bench.h"

class QWidget;

namespace railsback {

/// Opens a dialog for the instrument's and the current visit's details. Accepting it is one step to undo.
void editDetails(Bench& bench, QWidget* parent);

} // namespace railsback
