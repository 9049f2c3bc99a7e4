#pragma once

#include "core/tuning/chart.h"

namespace railsback {

/// Gives each row its overpull, from its region and not from the key itself. The keys of `pulled` keep the one
/// that they were pulled with.
void addOverpull(Chart& chart, const OverpullPlan& plan, const std::map<Key, Cents>& pulled = {});

/// Further off pitch than this, a piano does not hold a fine tuning.
inline constexpr Cents roughPassFrom{8};

struct PitchAdvice {
    enum class Plan { FineTuning, RoughPass, TwoRoughPasses };

    /// Of the piano's own A4 under the concert pitch. Empty before a key is heard.
    std::optional<Cents> flatness;
    /// Too few keys have been heard for the plan to mean much.
    bool tooFewKeys = true;
    Plan plan = Plan::FineTuning;
    /// Keys whose overpull was held back by a cap.
    int cappedKeys = 0;
    /// Keys that would be pulled far up, or well above the tension that they were scaled for.
    std::vector<Compass> atRisk;
    std::optional<InstrumentKind> kind;
    /// See Chart::semitoneOpen.
    bool semitoneOpen = false;
    /// The chart is for a rough pass, and aims some key past its target.
    bool hasOverpull = false;
};

[[nodiscard]] PitchAdvice adviseOnPitch(const Chart& chart);

} // namespace railsback
