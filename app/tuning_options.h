#pragma once

#include "app/command.h"
#include "core/project/session.h"

namespace railsback {

[[nodiscard]] QList<QCommandLineOption> tuningOptions();

/// `settings`, changed by the options that were given.
[[nodiscard]] TuningSettings withOptions(TuningSettings settings, const Call& call);

struct Tuned {
    Scale scale;
    Chart chart;
};

/// Gives the current tuning the call's options and a curve to match, and prints the warnings.
[[nodiscard]] Tuned settleTuning(const Call& call, Project& project);

} // namespace railsback
