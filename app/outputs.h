#pragma once

#include "app/command.h"

namespace railsback {

/// Aborts if writing one of these files would replace one of the command's inputs.
void refuseToReplaceInputs(const Call& call, const QStringList& outputs);

/// Aborts if a file that is written beside an output would replace one that Railsback did not write.
void checkCompanions(const QStringList& outputs);

} // namespace railsback
