#include "core/visit/targets.h"

#include "core/visit/passes.h"
#include "core/visit/pitches.h"
#include "core/visit/pulls.h"
#include "core/visit/semitone.h"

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
        (visit.held->isSharedWith(visit.recordings) && visit.strings != Visit::Strings::Doubted)) {
        return known;
    }
    Visit then = visit;
    then.recordings = *visit.held;
    then.strings = Visit::Strings::Unquestioned;
    return scaleOf(instrument, then);
}

Chart chartOf(const Visit& visit, const Scale& known, const Scale& aimed, const Curve& curve) {
    const TuningSettings& settings = visit.tuning().settings;
    const bool isUnderWay = visit.held && visit.passes.back() == passKindOf(visit);
    const Readings standing = isUnderWay ? pitchesBeforeThisPass(visit) : pitchesStanding(visit);
    const Readings left = pitchesLeft(visit);
    Chart chart = makeChart(aimed, curve, settings);
    if (passKindOf(visit) == Pass::Kind::Rough) {
        // The overpull of the keys that are still to come follows those that the pass has read.
        Readings beforePull = standing;
        std::map<Key, Cents> pulled;
        for (const auto& [key, pull] : isUnderWay ? pullsOf(visit, visit.pass()) : std::map<Key, Pull>()) {
            if (pull.before) {
                beforePull[key] = *pull.before;
            }
            if (pull.pulledTo) {
                pulled[key] = pull.overpull;
            }
        }
        chart = standingAt(std::move(chart), beforePull);
        addOverpull(chart, {settings.overpull ? settings.overpullRules : noOverpull, aimed.model}, pulled);
    }
    chart.tuningHasBegun = visit.tuningHasBegun();
    chart.semitoneOpen = isSemitoneOpen(visit);
    for (const Key key : known.compass().keys()) {
        chart.rows[key].describe(known.keys[key], chart.a4);
        chart.rows[key].left = left.contains(key) ? std::optional(left.at(key)) : std::nullopt;
    }
    return standingAt(std::move(chart), standing);
}

Aims aimsOf(const Visit& visit, const Scale& aimed, const Chart& chart) {
    Aims aims = aimsOf(aimed, chart);
    aims.pass = visit.pass() + (visit.passes.back() == passKindOf(visit) ? 0 : 1);
    const Readings last = lastReadings(visit);
    for (const auto& [key, pull] : pullsOf(visit, aims.pass)) {
        if (aims.compass().contains(key)) {
            Aim& aim = aims[key];
            aim.beforePull = pull.before.value_or(aim.expected);
            aim.expected = last.at(key);
            aim.pulled = pull.turned;
        }
    }
    // A pass without overpull has left its keys to fall.
    for (const auto& [key, pull] : pullsOf(visit, aims.pass - 1)) {
        if (aims.overpull && aims.compass().contains(key) && pull.before && pull.pulledTo &&
            pull.overpull == Cents{} && aims[key].regionsFlatness) {
            const double share = aims.overpull->percentOf(key) / 100;
            aims[key].regionsFlatness = std::max(
                *aims[key].regionsFlatness, interval(*pull.before, *pull.pulledTo) * (share / (1 + share)));
        }
    }
    if (const Observation* first = firstKeyPlayedAlone(visit)) {
        aims.firstHeard = {first->key, first->pitch};
    }
    aims.asked = keyToAskFor(visit);
    return aims;
}

bool knowsEnoughForACurve(const Scale& scale) {
    return scale.measuredCount() >= fewestKeysForACurve && uncoveredRanges(scale).empty();
}

} // namespace railsback
