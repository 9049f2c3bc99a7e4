#include "core/visit/targets.h"

#include "core/visit/passes.h"
#include "core/visit/pitches.h"

namespace railsback {

namespace {

/// Three keys can cover the keyboard, but one odd string among them would bend the curve.
constexpr int fewestKeysForACurve = 5;

} // namespace

Scale scaleOf(const Instrument& instrument, const Visit& visit) {
    const TuningSettings& settings = visit.tuning().settings;
    const Measurements measured = visit.measurements(instrument.compass);
    Scale scale = completeScale(settings.correctTension ? atTensionOf(measured, settings.a4) : measured,
                                instrument.stringing);
    notePitchesFound(scale, visit);
    return scale;
}

Scale aimedScaleOf(const Instrument& instrument, const Visit& visit, const Scale& known) {
    if (!visit.held ||
        (visit.held->recordings.isSharedWith(visit.recordings) && visit.strings != Visit::Strings::Doubted)) {
        return known;
    }
    Visit then = visit;
    then.recordings = visit.held->recordings;
    then.strings = Visit::Strings::Unquestioned;
    return scaleOf(instrument, then);
}

Chart chartOf(const Visit& visit, const Scale& known, const Scale& aimed, const Curve& curve) {
    const TuningSettings& settings = visit.tuning().settings;
    const bool isUnderWay = visit.held && visit.passes.back() == passKindOf(visit);
    const Readings standing = isUnderWay ? pitchesBeforeThisPass(visit) : pitchesStanding(visit);
    const Readings left = pitchesLeft(visit);
    Chart chart = makeChart(aimed, curve, settings);
    if (settings.overpull) {
        chart = standingAt(std::move(chart), isUnderWay ? visit.held->standing : standing);
        addOverpull(chart, settings.overpullRules, aimed.model);
    }
    chart.tuningHasBegun = visit.tuningHasBegun();
    for (const Key key : known.compass().keys()) {
        chart.rows[key].describe(known.keys[key], chart.a4);
        chart.rows[key].left = left.contains(key) ? std::optional(left.at(key)) : std::nullopt;
    }
    return standingAt(std::move(chart), standing);
}

bool knowsEnoughForACurve(const Scale& scale) {
    return scale.measuredCount() >= fewestKeysForACurve && uncoveredRanges(scale).empty();
}

} // namespace railsback
