#include "core/tuning/chart.h"

#include "core/base/statistics.h"
#include "core/tuning/settings.h"

namespace railsback {

namespace {

constexpr Decibels weakPartial{-30};
/// Empirical: the entropy step can move a key this far off a bound that held it in the fit of the intervals.
constexpr Cents nearALimit{3};
/// The stored curve of a harpsichord or an electric piano may have been made as a piano's, and then lies
/// further than this from pure octaves.
constexpr Cents pureOctavesWithin{0.1};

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

void noteLimits(Chart& chart, const Curve& curve, const FixedKeys& fixed) {
    const auto extend = [](std::optional<Compass>& range, Key key) {
        range = Compass{range ? range->lowest : key, key};
    };
    for (const Key key : curve.compass().keys()) {
        if (fixed.contains(key)) {
            continue;
        }
        if (curve[key] < lowestOffset(key) + nearALimit) {
            extend(chart.nearBassLimit, key);
        } else if (curve[key] > highestOffset(key) - nearALimit) {
            extend(chart.nearTrebleLimit, key);
        }
    }
}

bool hasPureOctaves(const Scale& scale, const Curve& curve) {
    std::vector<Cents> misses;
    for (const Key low : Compass{curve.compass().lowest, curve.compass().highest - 12}.keys()) {
        misses.push_back(
            abs(curve[low + 12] - curve[low] - stretchForPureByLaw(scale, low, intervals::octave)));
    }
    return median(misses) <= pureOctavesWithin;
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

void ChartRow::describe(const ScaleKey& strings, Hertz a4) {
    inharmonicity = strings.inharmonicity;
    inharmonicityMeasured = strings.inharmonicityMeasured;
    measured = strings.pitchAsFound();
    measuredOffset = measured ? std::optional(interval(equalTempered(key, a4), *measured)) : std::nullopt;
    musicBlows = measured ? strings.found->musicBlows : 0;
    measuredUncertainty = measured ? std::optional(strings.found->uncertainty) : std::nullopt;
}

std::optional<Hertz> Chart::pitchBy(std::optional<Hertz> ChartRow::*which) const {
    Readings pitches;
    for (const ChartRow& row : rows) {
        if (const std::optional<Hertz>& pitch = row.*which) {
            pitches[row.key] = *pitch;
        }
    }
    return pitchOfPiano(pitches);
}

Chart makeChart(const Scale& scale, const Curve& curve, const TuningSettings& settings) {
    const Hertz a4 = settings.a4;
    Chart chart{a4, PerKey<ChartRow>(scale.compass()), scale.measuredCount() == 0, uncoveredRanges(scale)};
    for (const Key key : scale.compass().keys()) {
        const ScaleKey& strings = scale.keys[key];
        ChartRow& row = chart.rows[key];
        const Cents offset = settings.targetOf(key, curve[key]);
        row = {.key = key,

               .target = transposed(equalTempered(key, a4), offset),
               .targetOffset = offset,
               .partial = listeningPartial(key, strings)};
        row.partialTarget = transposed(row.target, strings.aboveFirst(row.partial));
        row.describe(strings, a4);
        row.standing = row.measured;
    }
    chart.kind = scale.model.kind;
    chart.unstretched = chart.kind.harmonic && hasPureOctaves(scale, curve);
    if (settings.method.kind == Method::Kind::Entropy && !chart.unstretched) {
        chart.harpsichordOctaves = chart.kind.isHarpsichord() && hasPureOctaves(scale, curve);
        if (!chart.typical && !chart.harpsichordOctaves) {
            noteLimits(chart, curve, settings.fixedKeys(scale.compass()));
        }
    }
    if (settings.overpull) {
        addOverpull(chart, {settings.overpullRules, scale.model});
    }
    return chart;
}

Chart standingAt(Chart chart, const Readings& pitches) {
    for (const Key key : chart.rows.compass().keys()) {
        chart.rows[key].standing = pitches.contains(key) ? std::optional(pitches.at(key)) : std::nullopt;
    }
    return chart;
}

PerKey<Cents> regionalFlatness(const Chart& chart) {
    constexpr std::size_t neighbours = 7;
    std::vector<std::pair<Key, Cents>> measured;
    for (const ChartRow& row : chart.rows) {
        if (row.standing) {
            measured.emplace_back(row.key, interval(*row.standing, row.target));
        }
    }
    PerKey<Cents> regions(chart.rows.compass());
    for (const Key key : measured.empty() ? std::vector<Key>() : regions.compass().keys()) {
        std::ranges::sort(measured, std::less{}, [key](const auto& each) {
            return std::pair(std::abs(each.first - key), each.first);
        });
        std::vector<Cents> near;
        std::ranges::transform(std::span(measured).first(std::min(neighbours, measured.size())),
                               std::back_inserter(near), &std::pair<Key, Cents>::second);
        const Cents middle = median(near);
        const Cents reach = Cents{6} + abs(middle) * 0.4;
        // A mean whose weights fade with distance, and with a key's departure from its neighbours.
        double weights = 0;
        for (const auto& [other, flatness] : measured) {
            const double weight =
                std::exp(-std::abs(other - key) / 4.0) * ramp(abs(flatness - middle) / reach, 2, 1);
            regions[key] += flatness * weight;
            weights += weight;
        }
        regions[key] = regions[key] / weights;
    }
    return regions;
}

} // namespace railsback
