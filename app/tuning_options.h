#pragma once

#include "app/command.h"
#include "core/visit/visit.h"

namespace railsback {

/// Concert pitch and temperament.
[[nodiscard]] Options pitchOptions();
/// Every option of a tuning, including pitchOptions().
[[nodiscard]] Options tuningOptions();

/// `settings`, changed by those of pitchOptions() that were given.
[[nodiscard]] TuningSettings withPitchOptions(TuningSettings settings, const Call& call);

/// `settings`, changed by those of tuningOptions() that were given.
[[nodiscard]] TuningSettings withTuningOptions(TuningSettings settings, const Call& call);

/// Aborts if one of tuningOptions() has a wrong value. Commands call it before any slow work.
void checkTuningOptions(const Call& call);

struct Tuned {
    Scale scale;
    /// The scale that the targets were made from.
    Scale aimed;
    Chart chart;
};

/// Computes the current tuning's curve, if it needs one.
[[nodiscard]] Tuned tunedOf(Project& project);
/// Changes the current tuning by the options that were given, begins that pass, and prints what a technician
/// should know before trusting the chart.
[[nodiscard]] Tuned settlePass(const Call& call, Project& project, std::optional<Pass::Kind> begun);
/// The same, with a rough pass if --pitch-raise asks for one.
[[nodiscard]] Tuned settleTuning(const Call& call, Project& project);

} // namespace railsback
