#pragma once

#include "app/command.h"
#include "core/project/session.h"

namespace railsback {

[[nodiscard]] QList<QCommandLineOption> tuningOptions();

/// `settings`, changed by the options that were given.
[[nodiscard]] TuningSettings withOptions(TuningSettings settings, const Call& call);

/// Gives the session's tuning the call's options and a curve to match, and prints the warnings.
void settleTuning(const Call& call, const Scale& scale, Session& session);

} // namespace railsback
