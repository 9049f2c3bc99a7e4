#pragma once

#include "ui/models/bench.h"

class QWidget;

namespace railsback {

/// Opens a dialog for the instrument's and the current session's details. Accepting it is one step to undo.
void editDetails(Bench& bench, QWidget* parent);

} // namespace railsback
