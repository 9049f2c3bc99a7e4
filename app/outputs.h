#pragma once

#include "app/command.h"

namespace railsback {

/// Aborts with a wrong call if writing one of these files would replace something that the call reads.
void refuseToReplaceInputs(const Call& call, const QStringList& outputs);

} // namespace railsback
