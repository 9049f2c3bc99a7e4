#include "core/tuning/octave_curve.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// So faint that it only chooses among the curves whose intervals are all pure.
constexpr double semitoneEvenness = 1e-4;
/// The treble's octaves are so wide that a few per cent of B move a key by several cents. Evened out as firmly
/// as the rest, they would make the middle octaves uneven in return.
constexpr double evennessInTheTreble = 0.01;
/// On third differences. It flattens ripples of up to about 18 semitones, and keeps the bend of the curve
/// itself.
constexpr double referenceSmoothness = 1000;

} // namespace

Curve octaveCurve(const Scale& scale, IntervalType bass, IntervalType treble, const FixedKeys& fixed) {
    const Compass compass = scale.compass();
    CurveEquations equations(compass);
    const auto addPure = [&](Key low, IntervalType type, double weight) {
        if (const Key high = low + type.semitones; compass.contains(high)) {
            // By B and not by the single partials, whose scatter would be handed on from octave to octave.
            equations.add({{high, 1}, {low, -1}}, stretchForPureByLaw(scale, low, type), weight);
        }
    };
    for (const Key key : compass.keys()) {
        const double trebleShare = ramp(key.midi, 45, 69);
        addPure(key, bass, 1 - trebleShare);
        addPure(key, treble, trebleShare);
        equations.addSmoothness(key, semitoneEvenness * std::pow(evennessInTheTreble,
                                                                 ramp(key.midi, keys::A4.midi, keys::C6.midi)));
    }
    return equations.solve(fixed);
}

Curve referenceCurve(const Scale& scale, IntervalType type) {
    const Compass compass = scale.compass();
    const auto partialOf = [&](Key key, int number) {
        return Cents{1200 * std::log2(number)} + partialSharpness(scale.model.trend[key].value, number);
    };
    CurveEquations equations(compass);
    for (const Key key : compass.keys()) {
        if (const Key high = key + type.semitones; compass.contains(high)) {
            equations.add({{high, 1}, {key, -1}},
                          partialOf(key, type.lowPartial) - partialOf(high, type.highPartial) -
                              Cents{100.0 * type.semitones},
                          1);
        }
        if (compass.contains(key + 3)) {
            equations.add({{key, 1}, {key + 1, -3}, {key + 2, 3}, {key + 3, -1}}, Cents{0},
                          referenceSmoothness);
        }
    }
    return equations.solve({{keys::A4, Cents{0}}});
}

} // namespace railsback
