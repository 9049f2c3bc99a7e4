#include "core/tuning/chart.h"

namespace railsback {

namespace {

constexpr Decibels weakPartial{-30};

/// In order of preference.
std::vector<int> customaryPartials(Key key) {
    if (key <= Key{40}) {
        return {6, 5, 7, 4, 8, 9, 10, 3};
    }
    if (key <= Key{56}) {
        return {4, 3, 5, 2, 6};
    }
    return key < keys::A4 ? std::vector{2, 1, 3} : std::vector{1};
}

} // namespace

int listeningPartial(Key key, const ScaleKey& strings) {
    const std::vector<int> choices = customaryPartials(key);
    for (const int number : choices) {
        if (const Overtone* overtone = strings.overtone(number);
            overtone != nullptr && overtone->level >= weakPartial) {
            return number;
        }
    }
    return choices.front();
}

Chart makeChart(const Scale& scale, const Curve& curve, Hertz a4) {
    Chart chart{a4, PerKey<ChartRow>(scale.compass())};
    for (const Key key : scale.compass().keys()) {
        const ScaleKey& strings = scale.keys[key];
        ChartRow& row = chart.rows[key];
        row = {.key = key,
               .inharmonicity = strings.inharmonicity,
               .inharmonicityMeasured = strings.inharmonicityMeasured,
               .target = transposed(equalTempered(key, a4), curve[key]),
               .targetOffset = curve[key],
               .partial = listeningPartial(key, strings)};
        row.partialTarget = transposed(row.target, strings.aboveFirst(row.partial));
        if (strings.measurement) {
            row.measured = strings.measurement->firstPartial;
            row.measuredOffset = interval(equalTempered(key, a4), *row.measured);
            row.measuredUncertainty = strings.measurement->pitchUncertainty;
        }
    }
    return chart;
}

} // namespace railsback
