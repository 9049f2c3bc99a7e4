#include "core/visit/summary.h"

#include "core/base/statistics.h"
#include "core/compare/comparison.h"
#include "core/visit/pitches.h"
#include "core/visit/targets.h"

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
    for (const Visit& visit : std::span(project.visits).first(project.currentVisit)) {
        last = visit.pinsTurned() && visit.date <= project.visit().date ? &visit : last;
    }
    if (last == nullptr) {
        return {};
    }
    const Scale unmeasured{PerKey<ScaleKey>(project.instrument.compass)};
    ComparedVisit now{unmeasured};
    notePitchesFound(now.scale, project.visit());
    std::vector<Key> sunk;
    for (const Finding& finding : findingsIn({{unmeasured, pitchesLeft(*last)}, now})) {
        if (finding.size.value < 0 && !isLeftRough(*last, finding.key)) {
            sunk.push_back(finding.key);
        }
    }
    return sunk;
}

} // namespace

VisitSummary summaryOf(const Project& project, const Chart& chart) {
    const Visit& visit = project.visit();
    VisitSummary summary{.concertPitch = chart.a4,
                         .found = chart.pitchBy(&ChartRow::measured),
                         .keysFound = static_cast<int>(pitchesFound(visit).size()),
                         .plan = adviseOnPitch(chart).plan,
                         .tuned = visit.pinsTurned(),
                         .slipped = slippedKeysOf(chart)};
    std::ranges::copy_if(sunkSinceTheLastTuning(project), std::back_inserter(summary.slipped),
                         [&](Key key) { return std::ranges::count(summary.slipped, key) == 0; });
    for (const Pass& pass : visit.passes) {
        summary.roughPasses += pass.kind == Pass::Kind::Rough && !pass.readings.empty() ? 1 : 0;
    }
    std::map<Key, Cents> misses;
    std::vector<Cents> all;
    std::vector<double> values;
    for (const ChartRow& row : chart.rows) {
        if (row.left && !isLeftRough(visit, row.key)) {
            all.push_back(misses[row.key] = interval(row.target, *row.left));
            values.push_back(all.back().value);
            if (abs(all.back()) >= toleranceOf(row.key)) {
                summary.leftOff.push_back(row.key);
            }
        }
    }
    std::ranges::stable_sort(summary.leftOff, std::greater{},
                             [&](Key key) { return abs(misses.at(key)) / toleranceOf(key); });
    summary.keysRead = static_cast<int>(all.size());
    if (!all.empty()) {
        summary.left = transposed(chart.a4, median(all));
        summary.rmsMiss = Cents{rootMeanSquare(values)};
    }
    // A piano's first key is often set before a rough pass is begun, which is no fine tuning.
    const auto last = std::find_if(visit.passes.rbegin(), visit.passes.rend(),
                                   [](const Pass& pass) { return !pass.readings.empty(); });
    summary.fineTuned = last != visit.passes.rend() && last->kind == Pass::Kind::Fine;
    return summary;
}

} // namespace railsback
