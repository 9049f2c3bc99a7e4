#include "core/tuning/partial_levels.h"

#include "core/base/statistics.h"

#include <Eigen/Cholesky>

namespace railsback {

namespace {

constexpr Hertz highestStandardPartial{10000};
/// Tuners listen to no partial above the twelfth. Those of the next octave count less and less, and the rest
/// not at all: at full weight they stretch a grand's lowest octave further than its own tuner does.
constexpr int highestListenedTo = 12;
constexpr int firstIgnored = 2 * highestListenedTo;
/// Empirical: how much of a partial's departure from its key's own envelope is kept, and within what limits.
/// The rest differs from blow to blow, and from one microphone to another.
constexpr double irregularityKept = 0.5;
constexpr Decibels deepestIrregularity{-12};
constexpr Decibels highestIrregularity{6};

/// Empirical: the soundboard really displaces low partials. Over this octave that gives way to differences
/// between the strings of a unison, which change with the blow and are gone once the unison is tuned.
constexpr Hertz highestDisplaced{2000};
constexpr Hertz firstUndisplaced = highestDisplaced * 2;

using LevelOfEachPartial = std::array<Decibels, highestPartial + 1>;

/// Empirical, for a moderate blow. The soundboard radiates little below 120 Hz, and the felt takes the highs.
Decibels standardLevel(int number, Hertz frequency) {
    return {-20 * std::log10(1 + square(120 / frequency.value)) - 14 * std::log10(number) -
            30 * std::log10(1 + square(frequency.value / 800))};
}

Hertz nominalFrequency(Key key, const ScaleKey& strings, int number) {
    return transposed(equalTempered(key), strings.byLaw(number));
}

/// How far each heard partial stands out from the smooth envelope of its key's spectrum. That envelope, which
/// is the standard one plus a quadratic in the root of the partial's number, takes up the blow and the
/// microphone.
LevelOfEachPartial irregularitiesOf(Key key, const ScaleKey& strings) {
    std::vector<Partial> heard = strings.measurement ? strings.measurement->partials : std::vector<Partial>();
    std::erase_if(heard, [](const Partial& partial) {
        return partial.frequency >= highestStandardPartial || partial.number > highestPartial;
    });
    LevelOfEachPartial irregularities{};
    if (std::ssize(heard) <= Eigen::Vector3d::SizeAtCompileTime) {
        return irregularities;
    }
    const auto termsOf = [](const Partial& partial) {
        return Eigen::Vector3d(1, std::sqrt(partial.number), partial.number);
    };
    const auto excessOf = [&](const Partial& partial) {
        return partial.level - standardLevel(partial.number, nominalFrequency(key, strings, partial.number));
    };
    Eigen::Matrix3d products = Eigen::Matrix3d::Zero();
    Eigen::Vector3d sums = Eigen::Vector3d::Zero();
    for (const Partial& partial : heard) {
        products += termsOf(partial) * termsOf(partial).transpose();
        sums += termsOf(partial) * excessOf(partial).value;
    }
    const Eigen::Vector3d envelope = products.ldlt().solve(sums);
    for (const Partial& partial : heard) {
        irregularities.at(partial.number) =
            std::clamp((excessOf(partial) - Decibels{envelope.dot(termsOf(partial))}) * irregularityKept,
                       deepestIrregularity, highestIrregularity);
    }
    return irregularities;
}

/// The key's own B as far as it is surer than its neighbours'. A top key's rests on two or three partials, and
/// one that lies far from the trend is more likely a wrong fit than an odd string.
Inharmonicity likeliestInharmonicity(const InharmonicityEstimate& own, const InharmonicityEstimate& trend) {
    const double departure = std::log(own.value / trend.value);
    const double oddness = square(departure) / (square(own.uncertainty) + square(trend.uncertainty));
    const double ownVariance = square(own.uncertainty) * (1 + oddness);
    return trend.value *
           std::exp(departure * square(trend.uncertainty) / (square(trend.uncertainty) + ownVariance));
}

/// A partial that was not heard is there all the same, so that a soft blow loses no interval.
std::vector<Overtone> standardOvertones(Key key, const ScaleKey& strings, const InharmonicityEstimate& trend) {
    const LevelOfEachPartial irregularities = irregularitiesOf(key, strings);
    const ScaleKey likeliest{.inharmonicity = {likeliestInharmonicity(strings.inharmonicity, trend)}};
    std::vector<Overtone> overtones;
    for (int number = 1; number < firstIgnored; ++number) {
        if (const Hertz frequency = nominalFrequency(key, strings, number);
            frequency < highestStandardPartial) {
            const Decibels fade{20 * std::log10(ramp(number, firstIgnored, highestListenedTo))};
            const Cents byLaw = likeliest.byLaw(number);
            const double heardShare = ramp(frequency.value, firstUndisplaced.value, highestDisplaced.value);
            overtones.push_back({number, byLaw + (strings.aboveFirst(number) - byLaw) * heardShare,
                                 standardLevel(number, frequency) + irregularities.at(number) + fade});
        }
    }
    return againstTheLoudest(std::move(overtones));
}

} // namespace

Scale withLevels(Scale scale, PartialLevels levels) {
    if (levels == PartialLevels::Standard) {
        for (const Key key : scale.compass().keys()) {
            scale.keys[key].overtones = standardOvertones(key, scale.keys[key], scale.model.trend[key]);
        }
    }
    return scale;
}

} // namespace railsback
