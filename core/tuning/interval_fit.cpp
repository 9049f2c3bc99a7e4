#include "core/tuning/interval_fit.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

constexpr int passes = 30;
constexpr double smoothness = 3;
/// Stiff enough to hold a key within a few hundredths of a cent of its bound.
constexpr double boundWeight = 100;

struct Wish {
    Key low;
    Key high;
    Cents stretch;
    double weight = 0;
};

std::vector<Wish> wishesOf(const Scale& scale, const IntervalWeights& weights) {
    std::vector<Wish> wishes;
    const auto wishFor = [&](IntervalType type, double weight, Cents tempering) {
        for (Key low = scale.compass().lowest; low + type.semitones <= scale.compass().highest; low = low + 1) {
            for (const Coincidence& each : audibleCoincidences(scale, low, type)) {
                wishes.push_back({low, low + type.semitones,
                                  each.stretchForPure + tempering + weights.widening * (type.semitones / 12.0),
                                  weight * each.share});
            }
        }
    };
    wishFor(intervals::octave, weights.octaves, Cents{0});
    wishFor(intervals::twelfth, weights.twelfths, Cents{0});
    wishFor(intervals::doubleOctave, weights.doubleOctaves, Cents{0});
    wishFor(intervals::fifth, weights.fifths, Cents{700 - 1200 * std::log2(1.5)});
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
