#include "core/tuning/interval_fit.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

constexpr int passes = 30;
constexpr double smoothness = 3;
/// Stiff enough to hold a key within a few hundredths of a cent of its bound.
constexpr double boundWeight = 100;

/// Where 6:3 octaves are asked for, they hold for lower keys up to the first of these, and give way by the
/// second.
constexpr Key sixThreeUpTo{36};
constexpr Key sixThreeEndsAt{48};

struct Wish {
    Key low;
    Key high;
    Cents stretch;
    double weight = 0;
};

std::vector<Wish> wishesOf(const Scale& scale, const IntervalWeights& weights) {
    std::vector<Wish> wishes;
    const auto sixThreeShare = [&](Key low) {
        return weights.sixThreeBass ? ramp(low.midi, sixThreeEndsAt.midi, sixThreeUpTo.midi) : 0;
    };
    const auto wishFor = [&](IntervalType type, double weight, Cents tempering) {
        for (Key low = scale.compass().lowest; low + type.semitones <= scale.compass().highest; low = low + 1) {
            for (const Coincidence& each : audibleCoincidences(scale, low, type)) {
                wishes.push_back({low, low + type.semitones,
                                  each.stretchForPure + tempering + weights.widening * (type.semitones / 12.0),
                                  weight * each.share * (1 - sixThreeShare(low))});
            }
        }
    };
    wishFor(intervals::octave, weights.octaves, Cents{0});
    wishFor(intervals::twelfth, weights.twelfths, Cents{0});
    wishFor(intervals::doubleOctave, weights.doubleOctaves, Cents{0});
    wishFor(intervals::fifth, weights.fifths, Cents{700 - 1200 * std::log2(1.5)});
    for (Key low = scale.compass().lowest; sixThreeShare(low) > 0; low = low + 1) {
        wishes.push_back({low, low + 12,
                          stretchForPureByLaw(scale, low, intervals::octave.at(3)) + weights.widening,
                          (weights.octaves + weights.twelfths + weights.doubleOctaves) * sixThreeShare(low)});
    }
    return wishes;
}

} // namespace

Cents lowestOffset(Key key) {
    return {-25 - 20.0 * std::max(0, keys::A1 - key) / 12};
}

Cents highestOffset(Key key) {
    return {55 + 2.0 * std::max(0, key - keys::C8)};
}

Curve fitIntervals(const Scale& scale, const IntervalWeights& weights, const FixedKeys& fixed) {
    const std::vector<Wish> wishes = wishesOf(scale, weights);
    Curve curve(scale.compass());
    // Reweighted least squares for the loss sqrt(e² + 1), under which no single partial can drag a key.
    for (int pass = 0; pass < passes; ++pass) {
        CurveEquations equations(scale.compass());
        for (const Wish& wish : wishes) {
            const Cents error = curve[wish.high] - curve[wish.low] - wish.stretch;
            equations.add({{wish.high, 1}, {wish.low, -1}}, wish.stretch,
                          wish.weight / (2 * std::sqrt(square(error.value) + 1)));
        }
        for (const Key key : scale.compass().keys()) {
            equations.addSmoothness(key, smoothness);
            if (const Cents bounded = std::clamp(curve[key], lowestOffset(key), highestOffset(key));
                bounded != curve[key]) {
                equations.add({{key, 1}}, bounded, boundWeight);
            }
        }
        curve = equations.solve(fixed);
    }
    return curve;
}

} // namespace railsback
