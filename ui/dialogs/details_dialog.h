#pragma once

#include "ui/models/document.h"

class QWidget;

namespace railsback {

/// Opens a dialog for the instrument's and the current session's details. Accepting it is one step to undo.
void editDetails(Document& document, QWidget* parent);

} // namespace railsback
