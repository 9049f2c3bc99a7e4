#include "tests/support/visits.h"

#include "core/theory/typical_piano.h"
#include "core/visit/targets.h"
#include "tests/support/sounds.h"

namespace railsback::test {

Hertz pitchAt(Key key, double cents) {
    return transposed(equalTempered(key), typical::stretch(key.midi) + Cents{cents});
}

Recording recordingAt(Key key, double cents, Flaw flaw, std::string_view piano) {
    Measurement measured = *exactMeasurements(demo(piano), {key})[key];
    const double ratio = pitchAt(key, cents) / measured.firstPartial;
    measured.firstPartial = pitchAt(key, cents);
    for (Partial& partial : measured.partials) {
        partial.frequency = partial.frequency * ratio;
    }
    measured.clearance = Decibels{60};
    return {.key = key, .namedBySound = true, .note = {measured, flaw, Seconds{4}}};
}

Chart typicalChartOf(const Project& project) {
    Curve curve(project.instrument.compass);
    for (const Key key : curve.compass().keys()) {
        curve[key] = typical::stretch(key.midi);
    }
    const Visit& visit = project.visit();
    const Scale known = railsback::scaleOf(project.instrument, visit);
    return chartOf(visit, known, aimedScaleOf(project.instrument, visit, known), curve);
}

} // namespace railsback::test
