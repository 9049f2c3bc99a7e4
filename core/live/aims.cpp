#include "core/live/aims.h"

#include "core/base/statistics.h"
#include "core/theory/typical_piano.h"

#include <algorithm>

namespace railsback {

namespace {

/// Empirical, from recordings and from the live display. The lowest strings sound sharp after a hard blow, and
/// the highest beat.
constexpr Cents leastPullInTheMiddle{4};
constexpr Cents leastPullAtTheBottom{8};
constexpr Cents leastPullAtTheTop{25};
/// Two pianos' B differ by about this share on the same key.
constexpr double typicalUncertainty = 0.35;

/// The key's B, with the pitch at which it holds: that of the nearest recording.
KnownString stringOf(const Scale& scale, Key key, Hertz target) {
    const Key nearest = std::ranges::min(scale.compass().keys(), std::less{}, [&](Key each) {
        return std::pair(!scale.keys[each].measurement, std::abs(each - key));
    });
    const std::optional<Measurement>& measured = scale.keys[nearest].measurement;
    const InharmonicityEstimate& estimate = scale.keys[key].inharmonicity;
    if (!measured) {
        return {{target, estimate.value}, estimate.uncertainty};
    }
    return {{transposed(equalTempered(key),
                        offsetFromUsual(nearest, measured->firstPartial) + typical::stretch(key.midi)),
             estimate.value * measured->tensionRatio},
            estimate.uncertainty};
}

} // namespace

Cents leastPullOf(Key key) {
    return leastPullInTheMiddle +
           (leastPullAtTheBottom - leastPullInTheMiddle) * ramp(key.midi, (keys::A1 + 12).midi, keys::A0.midi) +
           (leastPullAtTheTop - leastPullInTheMiddle) * ramp(key.midi, (keys::C6 - 6).midi, keys::C8.midi);
}

Aims aimsOf(const Scale& scale, const Chart& chart) {
    const PerKey<Cents> flatness = regionalFlatness(chart);
    Aims aims(scale.compass());
    aims.overpull = chart.overpull;
    const bool isHeard = chart.pitchBy(&ChartRow::standing).has_value();
    for (const ChartRow& row : chart.rows) {
        const ScaleKey& strings = scale.keys[row.key];
        aims[row.key] = {.target = row.target,
                         .expected = row.standing.value_or(transposed(row.target, -flatness[row.key])),
                         .string = stringOf(scale, row.key, row.target),
                         .strings = strings.measurement && !strings.measurement->partials.empty()
                                        ? std::optional(strings)
                                        : std::nullopt,

                         .regionsFlatness = isHeard ? std::optional(flatness[row.key]) : std::nullopt,
                         .overpull = row.overpull};
        if (row.standing && !aims.firstHeard) {
            aims.firstHeard = {row.key, *row.standing};
        }
    }
    return aims;
}

Aims equalAims(Hertz a4) {
    Aims aims({keys::C0, keys::B8});
    for (const Key key : aims.compass().keys()) {
        const Hertz target = equalTempered(key, a4);
        aims[key] = {.target = target,
                     .expected = transposed(target, typical::stretch(std::clamp(key, keys::A0, keys::C8).midi)),
                     .string = {{target, typical::inharmonicity(key.midi)}, typicalUncertainty}};
    }
    return aims;
}

} // namespace railsback
