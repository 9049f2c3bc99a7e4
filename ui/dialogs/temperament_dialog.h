#pragma once

#include "ui/models/document.h"

class QWidget;

namespace railsback {

/// Opens a dialog for typing the twelve offsets of the current tuning's temperament. Accepting it is one step
/// to undo.
void typeTemperament(Document& document, QWidget* parent);

} // namespace railsback
