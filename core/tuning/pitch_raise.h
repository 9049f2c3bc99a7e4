#pragma once

#include "core/tuning/chart.h"

namespace railsback {

/// Tightening strings lowers their neighbours, so a flat piano is pulled past its targets. The shares assume
/// one pass from the bass up, finishing each unison on the way.
struct OverpullRules {
    double woundPercent = 12;
    double plainPercent = 25;
    /// From C6 up.
    double treblePercent = 33;
    double loweringPercent = 25;
    Cents woundCap{15};
    Cents plainCap{25};

    friend bool operator==(const OverpullRules&, const OverpullRules&) = default;
};

/// Gives each row its overpull, from its region and not from the key itself. A harpsichord's is zero: its wire
/// stands near breaking at pitch, and the shares are those of a piano's frame.
void addOverpull(Chart& chart, const OverpullRules& rules, const InharmonicityModel& strings);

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
};

[[nodiscard]] PitchAdvice adviseOnPitch(const Chart& chart);

} // namespace railsback
