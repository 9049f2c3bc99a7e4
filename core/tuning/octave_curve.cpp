#include "core/tuning/octave_curve.h"

#include "core/base/statistics.h"

namespace railsback {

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
        equations.addSmoothness(key, 1e-4);
    }
    return equations.solve(fixed);
}

} // namespace railsback
