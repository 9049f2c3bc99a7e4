#include "core/visit/targets.h"

#include "core/visit/pitches.h"

namespace railsback {

namespace {

/// Three keys can cover the keyboard, but one odd string among them would bend the curve.
constexpr int fewestKeysForACurve = 5;

template <typename Value>
std::optional<Value> valueAt(const std::map<Key, Value>& values, Key key) {
    const auto found = values.find(key);
    return found != values.end() ? std::optional(found->second) : std::nullopt;
}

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
    if (!visit.held || visit.held->recordings.isSharedWith(visit.recordings)) {
        return known;
    }
    Visit then = visit;
    then.recordings = visit.held->recordings;
    return scaleOf(instrument, then);
}

void notePitchesFound(Scale& scale, const Visit& visit) {
    const std::map<Key, HeardPitch> found = pitchesFound(visit);
    for (const Key key : scale.compass().keys()) {
        scale.keys[key].found = valueAt(found, key);
    }
}

Chart chartOf(const Visit& visit, const Scale& known, const Scale& aimed, const Curve& curve) {
    const TuningSettings& settings = visit.tuning().settings;
    const Readings standing = visit.held ? visit.held->standing.toStdMap() : pitchesStanding(visit);
    const Readings left = pitchesLeft(visit);
    Chart chart = makeChart(aimed, curve, settings);
    chart.pinsTurned = visit.pinsTurned();
    for (const Key key : known.compass().keys()) {
        ChartRow& row = chart.rows[key];
        row.describe(known.keys[key], chart.a4);
        row.standing = valueAt(standing, key);
        row.left = valueAt(left, key);
    }
    if (settings.overpull) {
        addOverpull(chart, settings.overpullRules, aimed.model);
    }
    return chart;
}

bool knowsEnoughForACurve(const Scale& scale) {
    return scale.measuredCount() >= fewestKeysForACurve && uncoveredRanges(scale).empty();
}

} // namespace railsback
