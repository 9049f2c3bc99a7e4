#include "core/tuning/pitch_raise.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// Where the break is not known it is taken to be high, which errs towards less tension.
constexpr Key usualLastWound{50};
/// So that one slipped string is outvoted.
constexpr int fewestKeysToJudge = 3;
constexpr Cents twoPassesFrom{50};
/// Above the key's target at A440.
constexpr Cents riskyHeight{24};

} // namespace

void addOverpull(Chart& chart, const OverpullRules& rules, const InharmonicityModel& strings) {
    const PerKey<Cents> flatness =
        strings.kind.isHarpsichord() ? PerKey<Cents>(chart.rows.compass()) : regionalFlatness(chart);
    for (const Key key : chart.rows.compass().keys()) {
        const bool wound = !strings.noWoundStrings && key <= strings.lastWoundKey.value_or(usualLastWound);
        const double raising = wound ? rules.woundPercent
                                     : std::lerp(rules.plainPercent, rules.treblePercent,
                                                 ramp(key.midi, keys::C6.midi - 6, keys::C6.midi));
        const Cents wanted =
            flatness[key] * ((flatness[key] > Cents{0} ? raising : rules.loweringPercent) / 100);
        const Cents cap = wound ? rules.woundCap : rules.plainCap;
        chart.rows[key].overpull = std::clamp(wanted, -cap, cap);
        chart.rows[key].overpullCapped = abs(wanted) > cap;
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
                       .kind = chart.kind.inUse()};
    std::vector<Cents> sizes;
    for (const ChartRow& row : chart.rows) {
        sizes.push_back(abs(regions[row.key]));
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
