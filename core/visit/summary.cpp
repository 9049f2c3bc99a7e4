#include "core/visit/summary.h"

#include "core/base/statistics.h"
#include "core/compare/comparison.h"
#include "core/visit/pitches.h"
#include "core/visit/targets.h"
#include "core/visit/visits.h"

namespace railsback {

namespace {

/// Neighbouring keys of a neglected piano lie some cents apart; a key this far below them has a loose tuning
/// pin or a failing string.
constexpr Cents slippedBy{20};

std::vector<Key> slippedKeysOf(Chart chart) {
    for (const Key key : chart.rows.compass().keys()) {
        chart.rows[key].standing = chart.rows[key].measured;
    }
    const PerKey<Cents> regions = regionalFlatness(chart);
    const auto slip = [&](Key key) {
        return interval(*chart.rows[key].measured, chart.rows[key].target) - regions[key];
    };
    std::vector<Key> slipped = chart.rows.compass().keys();
    std::erase_if(slipped, [&](Key key) {
        return !chart.rows[key].measured || slip(key) < slippedBy + toleranceOf(key);
    });
    std::ranges::stable_sort(slipped, std::greater{}, slip);
    return slipped;
}

std::vector<Key> sunkSinceTheLastTuning(const Project& project) {
    const Visit* last = nullptr;
    const QList<int> order = visitsByDate(project);
    for (const int index : order.first(order.indexOf(project.currentVisit))) {
        const Visit& each = project.visits[index];
        last = each.wasTuned() && each.strings != Visit::Strings::Doubted ? &each : last;
    }
    if (last == nullptr || project.visit().strings == Visit::Strings::Doubted) {
        return {};
    }
    const Scale unmeasured{PerKey<ScaleKey>(project.instrument.compass)};
    std::vector<Key> sunk;
    for (const Finding& finding :
         findingsIn({compared(*last, unmeasured), compared(project.visit(), unmeasured)})) {
        if (finding.size.value < 0 && !isLeftRough(*last, finding.key)) {
            sunk.push_back(finding.key);
        }
    }
    return sunk;
}

void addWork(VisitSummary& summary, const Visit& visit, const Chart& chart) {
    std::map<Key, std::vector<Observation>> byKey;
    int lastRough = -1;
    for (const Observation& each : visit.log) {
        if (chart.rows.compass().contains(each.key)) {
            byKey[each.key].push_back(each);
            lastRough = each.overpull ? each.pass : lastRough;
        }
    }
    summary.pulledRoughly = lastRough >= 0;
    const Cents foundOff = summary.found ? interval(chart.a4, *summary.found) : Cents{};
    std::vector<Cents> moves;
    for (const auto& [key, heard] : byKey) {
        const auto isFine = [&](const Observation& each) {
            return each.pass > lastRough && visit.passes[each.pass] == Pass::Kind::Fine && each.isReading();
        };
        summary.keysFineTuned += std::ranges::any_of(
            heard, [&](const Observation& each) { return isFine(each) && each.isTurned(); });
        summary.keysFineAndDone += std::ranges::any_of(
            heard, [&](const Observation& each) { return isFine(each) && (each.inTune || each.isTurned()); });
        // A key that was first heard in tune, among keys that were not, has not been seen to move.
        const auto wasSeenToMove = [first = heard.front()](const Observation& each) {
            return each.pin == Observation::Pin::Turned ||
                   (each.isTurned() && abs(interval(first.pitch, each.pitch)) > toleranceOf(each.key));
        };
        if (std::ranges::none_of(heard, wasSeenToMove)) {
            continue;
        }
        ++summary.keysTuned;
        const Hertz target = chart.rows[key].target;
        // A key that was first heard when it was done stood where the piano as a whole did.
        const Hertz from = heard.front().isTurned() ? transposed(target, foundOff) : heard.front().pitch;
        if (const Hertz to = heard.back().settledPitch(); abs(interval(target, to)) <= roughPassFrom) {
            moves.push_back(interval(from, to));
        }
    }
    summary.keysBroughtToPitch = static_cast<int>(moves.size());
    if (!moves.empty() && abs(median(moves)) > roughPassFrom) {
        summary.pitchChange = median(moves);
    }
}

void addChecks(VisitSummary& summary, const Visit& visit, const Chart& chart) {
    if (!visit.wasTuned() && pitchesLeft(visit).empty()) {
        return;
    }
    std::map<Key, Cents> misses;
    std::vector<double> values;
    for (const auto& [key, last] : lastObservations(visit)) {
        if (!chart.rows.compass().contains(key) || isLeftRough(visit, key) ||
            (last.source == Observation::Source::Music && !chart.rows[key].left)) {
            continue;
        }
        const Cents miss = interval(chart.rows[key].target, last.pitch);
        const bool isOff = abs(miss) >= toleranceOf(key);
        ++summary.keysChecked;
        summary.keysInTune += isOff ? 0 : 1;
        if (chart.rows[key].left) {
            values.push_back((misses[key] = miss).value);
        }
        if (chart.rows[key].left && isOff) {
            summary.leftOff.push_back(key);
        }
    }
    std::ranges::stable_sort(summary.leftOff, std::greater{},
                             [&](Key key) { return abs(misses.at(key)) / toleranceOf(key); });
    summary.keysRead = static_cast<int>(values.size());
    // After a rough pass alone, these would be only the keys that it did not reach.
    if (!values.empty() && (!summary.pulledRoughly || summary.keysFineAndDone > 0)) {
        summary.left = transposed(chart.a4, Cents{median(values)});
        summary.rmsMiss = Cents{rootMeanSquare(values)};
    }
}

} // namespace

VisitSummary summaryOf(const Project& project, const Chart& chart) {
    const Visit& visit = project.visit();
    Readings found;
    for (const ChartRow& row : chart.rows) {
        if (row.measured) {
            found[row.key] = *row.measured;
        }
    }
    VisitSummary summary{.concertPitch = chart.a4,
                         .found = chart.pitchBy(&ChartRow::measured),
                         .keysFound = static_cast<int>(middleKeysOf(found).size()),
                         .keyCount = chart.rows.compass().size(),
                         .plan = adviseOnPitch(standingAt(chart, pitchesStanding(visit))).plan,
                         .slipped = slippedKeysOf(chart),
                         .seemsAnotherPiano = visit.strings == Visit::Strings::Doubted,
                         .semitoneOpen = chart.semitoneOpen};
    std::ranges::copy_if(sunkSinceTheLastTuning(project), std::back_inserter(summary.slipped),
                         [&](Key key) { return std::ranges::count(summary.slipped, key) == 0; });
    addWork(summary, visit, chart);
    addChecks(summary, visit, chart);
    if (summary.keysTuned > 0 && summary.keysTuned < fewestKeysOfARaise && !found.empty()) {
        summary.plan = adviseOnPitch(standingAt(chart, found)).plan;
    }
    return summary;
}

} // namespace railsback
