#include "core/scale/harmonicity.h"

#include "core/base/statistics.h"
#include "core/theory/typical_piano.h"

namespace railsback {

namespace {

/// The key's B as a share of the typical one, by the Theil-Sen estimator: the median over pairs of partials.
/// Unlike a fitted B it may be zero or less, and a stray line does not move it. Empty if no pair tells.
std::optional<double> stiffnessByPairs(Key key, const Measurement& measured, double leastDeviations) {
    const Inharmonicity usual = typical::inharmonicity(key.midi);
    if (measured.partials.empty()) {
        return measured.inharmonicity ? std::optional(*measured.inharmonicity / usual) : std::nullopt;
    }
    // A line with no partial next to it may be a tine's own overtone, which belongs to no series.
    std::vector<Partial> series = measured.partials;
    std::erase_if(series, [&](const Partial& each) {
        return measured.partial(each.number - 1) == nullptr && measured.partial(each.number + 1) == nullptr;
    });
    std::vector<double> shares;
    for (auto high = series.begin(); high != series.end(); ++high) {
        for (auto low = series.begin(); low != high; ++low) {
            const Cents expected = partialSharpness(usual, high->number) - partialSharpness(usual, low->number);
            if (expected.value >
                leastDeviations * std::hypot(low->uncertainty.value, high->uncertainty.value)) {
                shares.push_back(interval(low->frequency * high->number, high->frequency * low->number) /
                                 expected);
            }
        }
    }
    return shares.empty() ? std::nullopt : std::optional(median(shares));
}

} // namespace

bool isHarmonic(const Measurements& measurements, const HarmonicityLimits& limits) {
    std::vector<double> shares;
    for (const Key key : measurements.compass().keys()) {
        if (key <= limits.highestKey && measurements[key] && !measurements[key]->clipped) {
            if (const std::optional<double> share =
                    stiffnessByPairs(key, *measurements[key], limits.leastDeviations)) {
                shares.push_back(*share);
            }
        }
    }
    return shares.size() >= fewestKeysForAKind && median(shares) < limits.mostStiffness;
}

} // namespace railsback
