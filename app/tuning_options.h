#pragma once

#include "app/command.h"
#include "core/project/session.h"

namespace railsback {

/// Concert pitch and temperament.
[[nodiscard]] QList<QCommandLineOption> pitchOptions();
/// Those, and all others of a tuning.
[[nodiscard]] QList<QCommandLineOption> tuningOptions();

/// `settings`, changed by those of pitchOptions() that were given.
[[nodiscard]] TuningSettings withPitchOptions(TuningSettings settings, const Call& call);

/// `settings`, changed by the options that were given.
[[nodiscard]] TuningSettings withOptions(TuningSettings settings, const Call& call);

struct Tuned {
    Scale scale;
    /// The scale that the targets were made from.
    Scale aimed;
    Chart chart;
};

/// Gives the current tuning the call's options.
void applyTuningOptions(const Call& call, Project& project);
/// Computes the current tuning's curve, if it needs one.
[[nodiscard]] Tuned tunedOf(Project& project);
/// What a technician should know before trusting that chart.
void warnOf(const Chart& chart, const Project& project);
/// All three.
[[nodiscard]] Tuned settleTuning(const Call& call, Project& project);

} // namespace railsback
