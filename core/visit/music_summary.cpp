#include "core/visit/music_summary.h"

#include "core/base/statistics.h"
#include "core/compare/comparison.h"
#include "core/from_music/stretched_samples.h"
#include "core/visit/pitches.h"
#include "core/visit/targets.h"

namespace railsback {

namespace {

/// From the low bass up.
constexpr std::array keysOfRegisters{Compass{keys::C0, Key{35}}, Compass{Key{36}, Key{47}},
                                     Compass{Key{48}, Key{59}},  Compass{keys::C4, Key{71}},
                                     Compass{Key{72}, Key{83}},  Compass{keys::C6, keys::B8}};
constexpr Compass bassEnd{keys::C0, Key{47}};
constexpr Compass middleKeys{Key{53}, Key{71}};
constexpr Compass trebleEnd{Key{77}, keys::B8};
constexpr std::size_t fewestKeysForARange = 3;

/// Tuners' own curves leave a key up to 4 cents from its neighbours' line in the middle, and further at both
/// ends.
constexpr Cents standsOutFrom{6};
constexpr Cents standsOutAtTheEndsFrom{14};
/// The outermost keys that were heard have neighbours on one side only, so a slope of the stretch looks like a
/// slip. Within these keys that is a small matter; beyond them such a key counts as one at an end.
constexpr Compass gentlySloping{Key{48}, keys::C6};
constexpr Cents gentleSlope{2};
constexpr double deviationsToStandOut = 2.5;
constexpr int neighbourhoodReach = 7;
constexpr std::size_t neighboursASide = 4;

using Offsets = std::map<Key, Cents>;

std::optional<Cents> medianIn(const Offsets& offsets, Compass range) {
    std::vector<Cents> inside;
    for (auto each = offsets.lower_bound(range.lowest); each != offsets.upper_bound(range.highest); ++each) {
        inside.push_back(each->second);
    }
    return inside.size() >= fewestKeysForARange ? std::optional(median(inside)) : std::nullopt;
}

std::vector<Cents> neighboursOf(Key key, int side, const Offsets& offsets) {
    std::vector<Cents> near;
    for (int step = 1; step <= neighbourhoodReach && near.size() < neighboursASide; ++step) {
        if (const auto found = offsets.find(key + side * step); found != offsets.end()) {
            near.push_back(found->second);
        }
    }
    return near;
}

void sortFurthestFirst(std::vector<StrayKey>& keys) {
    std::ranges::stable_sort(keys, std::greater{}, [](const StrayKey& each) { return abs(each.by); });
}

Cents leastToStandOut(Key key, bool isOutermost) {
    if (isOutermost) {
        return gentlySloping.contains(key) ? standsOutFrom + gentleSlope : standsOutAtTheEndsFrom;
    }
    const double towardsAnEnd =
        ramp(key.midi, (keys::A1 + 7).midi, keys::A0.midi) + ramp(key.midi, keys::C6.midi, keys::C7.midi);
    return standsOutFrom + (standsOutAtTheEndsFrom - standsOutFrom) * towardsAnEnd;
}

std::vector<StrayKey> keysStandingOut(const Offsets& fromTargets, const Chart& chart) {
    std::vector<StrayKey> stray;
    for (const auto& [key, offset] : fromTargets) {
        std::vector<Cents> near = neighboursOf(key, -1, fromTargets);
        const std::vector<Cents> above = neighboursOf(key, 1, fromTargets);
        const bool isOutermost = near.empty() || above.empty();
        near.insert(near.end(), above.begin(), above.end());
        if (near.size() < fewestKeysForARange) {
            continue;
        }
        const Cents least = leastToStandOut(key, isOutermost);
        const Cents by = offset - (quantile(near, 0.49) + quantile(near, 0.51)) / 2;
        if (abs(by) > std::max(least, *chart.rows[key].measuredUncertainty * deviationsToStandOut)) {
            stray.push_back({key, by});
        }
    }
    sortFurthestFirst(stray);
    return stray;
}

/// With the keys as measured, and no model of the others: that is all that a comparison reads.
ComparedVisit measuredVisitOf(const Visit& visit, Compass compass) {
    Scale strings{PerKey<ScaleKey>(compass)};
    const Measurements measured = visit.measurements(compass);
    for (const Key key : compass.keys()) {
        strings.keys[key].measurement = measured[key];
        strings.keys[key].inharmonicityMeasured = measured[key] && measured[key]->inharmonicity;
    }
    return compared(visit, strings);
}

/// The latest visit before the current one at which a pitch was heard.
const Visit* visitBefore(const Project& project) {
    const Visit* last = nullptr;
    for (int i = 0; i < project.visits.size(); ++i) {
        const Visit& each = project.visits[i];
        const bool isEarlier = std::pair(each.date, i) < std::pair(project.visit().date, project.currentVisit);
        if (isEarlier && (last == nullptr || each.date >= last->date) && !each.log.isEmpty() &&
            each.strings != Visit::Strings::Doubted) {
            last = &each;
        }
    }
    return last;
}

void addDrift(MusicSummary& summary, const Project& project) {
    const Visit* last = visitBefore(project);
    if (last == nullptr) {
        return;
    }
    const Compass compass = project.instrument.compass;
    const ComparedVisit earlier = measuredVisitOf(*last, compass);
    // Without the strings that it took over, which would hide what the music says of them.
    Visit own = project.visit();
    own.recordings.removeIf([](const Recording& recording) { return recording.isEarlier(); });
    own.strings = Visit::Strings::Unquestioned;
    const ComparedVisit now = measuredVisitOf(own, compass);
    Offsets drifts;
    for (const Key key : compass.keys()) {
        if (const std::optional<Change> drift = driftOf(earlier, now, key)) {
            drifts[key] = Cents{drift->value};
        }
    }
    const std::optional<Cents> overall = medianIn(drifts, compass);
    if (!overall) {
        return;
    }
    summary.drift = {.date = last->date,
                     .tuned = last->wasTuned(),
                     .overall = *overall,
                     .seemsAnotherPiano = !isSamePiano(earlier, now)};
    if (summary.drift->seemsAnotherPiano) {
        return;
    }
    for (const Finding& finding : findingsIn({earlier, now})) {
        if (finding.kind == Finding::Kind::Slipped) {
            summary.drift->slipped.push_back({finding.key, Cents{finding.size.value}});
        }
    }
    sortFurthestFirst(summary.drift->slipped);
    for (HeardRegister& each : summary.registers) {
        each.drift = medianIn(drifts, each.keys);
    }
}

std::vector<HeardRegister> registersOf(const Offsets& fromTargets, Compass compass) {
    std::vector<HeardRegister> heard;
    for (std::size_t i = 0; i < keysOfRegisters.size(); ++i) {
        const Compass keys{std::max(keysOfRegisters.at(i).lowest, compass.lowest),
                           std::min(keysOfRegisters.at(i).highest, compass.highest)};
        if (keys.size() > 0) {
            const auto count =
                std::distance(fromTargets.lower_bound(keys.lowest), fromTargets.upper_bound(keys.highest));
            heard.push_back(
                {static_cast<Register>(i), keys, static_cast<int>(count), medianIn(fromTargets, keys)});
        }
    }
    return heard;
}

} // namespace

std::optional<MusicSummary> musicSummaryOf(const Project& project, const Chart& chart) {
    const Visit& visit = project.visit();
    MusicSummary summary{.concertPitch = chart.a4};
    Offsets fromTargets;
    Chart asFound = chart;
    for (const ChartRow& row : chart.rows) {
        asFound.rows[row.key].standing = row.measured;
        if (row.measured) {
            fromTargets[row.key] = interval(row.target, *row.measured);
            ++(row.musicBlows > 0 ? summary.musicKeys : summary.singleKeys);
            summary.blows += row.musicBlows;
        }
    }
    if (summary.musicKeys == 0 || chart.rows.compass() != project.instrument.compass) {
        return std::nullopt;
    }
    summary.pitch = *chart.pitchBy(&ChartRow::measured);
    summary.plan = adviseOnPitch(asFound).plan;
    summary.semitoneOpen = chart.semitoneOpen;
    summary.standingOut = keysStandingOut(fromTargets, chart);
    summary.registers = registersOf(fromTargets, chart.rows.compass());
    for (HeardRegister& each : summary.registers) {
        each.stringsKnown = std::ranges::count_if(each.keys.keys(), [&](Key key) {
                                return chart.rows[key].inharmonicityMeasured;
                            }) >= static_cast<int>(fewestKeysForARange);
    }
    if (const std::optional<Cents> middle = medianIn(fromTargets, middleKeys)) {
        const auto againstTheMiddle = [&](Compass end) {
            const std::optional<Cents> offset = medianIn(fromTargets, end);
            return offset ? std::optional(*offset - *middle) : std::nullopt;
        };
        summary.bass = againstTheMiddle(bassEnd);
        summary.treble = againstTheMiddle(trebleEnd);
    }
    summary.hasOtherInstrument = std::ranges::any_of(visit.recordings, [](const Recording& recording) {
        return recording.note.flaw == Flaw::OtherInstrument && recording.isOwn();
    });
    summary.seemsElectronic = hasStretchedSamples(visit.measurements(project.instrument.compass));
    addDrift(summary, project);
    return summary;
}

} // namespace railsback
