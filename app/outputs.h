#pragma once

#include "app/command.h"

namespace railsback {

/// Aborts if writing one of these files would replace one of the command's inputs.
void refuseToReplaceInputs(const Call& call, const QStringList& outputs);

} // namespace railsback
