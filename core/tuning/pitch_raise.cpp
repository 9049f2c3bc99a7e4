#include "core/tuning/pitch_raise.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// So that one slipped string is outvoted.
constexpr int fewestKeysToJudge = 3;
constexpr Cents twoPassesFrom{50};
/// Above the key's target at A440.
constexpr Cents riskyHeight{24};

} // namespace

void addOverpull(Chart& chart, const OverpullPlan& plan, const std::map<Key, Cents>& pulled) {
    const PerKey<Cents> flatness = regionalFlatness(chart);
    chart.overpull = plan;
    for (const Key key : chart.rows.compass().keys()) {
        const Cents overpull = pulled.contains(key) ? plan.keptOverpull(key, pulled.at(key))
                                                    : plan.overpullFor(key, flatness[key]);
        chart.rows[key].overpull = overpull;
        chart.rows[key].overpullCapped = plan.isCapped(key, overpull);
    }
}

PitchAdvice adviseOnPitch(const Chart& chart) {
    const PerKey<Cents> regions = regionalFlatness(chart);
    const std::optional<Hertz> pitch = chart.pitchBy(&ChartRow::standing);
    PitchAdvice advice{.flatness = pitch ? std::optional(interval(*pitch, chart.a4)) : std::nullopt,
                       .tooFewKeys = std::ranges::count_if(chart.rows,
                                                           [](const ChartRow& row) {
                                                               return row.standing.has_value();
                                                           }) < fewestKeysToJudge,
                       .kind = chart.kind.inUse(),
                       .semitoneOpen = chart.semitoneOpen};
    std::vector<Cents> sizes;
    for (const ChartRow& row : chart.rows) {
        sizes.push_back(abs(regions[row.key]));
        advice.hasOverpull |= row.overpull.value_or(Cents{}) != Cents{};
        advice.cappedKeys += row.overpullCapped ? 1 : 0;
        const Cents height = interval(standardPitch, chart.a4) + row.overpull.value_or(Cents{});
        const Cents pull = row.standing ? interval(*row.standing, row.target) : regions[row.key];
        if (pull > twoPassesFrom * 2 || regions[row.key] > twoPassesFrom ||
            (height > riskyHeight && pull > Cents{0})) {
            extendRanges(advice.atRisk, row.key);
        }
    }
    // A third of the keyboard far off pitch is enough to shift the rest.
    const Cents size = quantile(sizes, 0.67);
    advice.plan = size > twoPassesFrom   ? PitchAdvice::Plan::TwoRoughPasses
                  : size > roughPassFrom ? PitchAdvice::Plan::RoughPass
                                         : PitchAdvice::Plan::FineTuning;
    return advice;
}

} // namespace railsback
