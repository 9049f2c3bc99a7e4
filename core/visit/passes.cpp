#include "core/visit/passes.h"

#include "core/visit/pitches.h"

namespace railsback {

namespace {

using Kind = Pass::Kind;

/// A recording that is further than this from the display's first figure is not of the key as found.
constexpr Cents sameAsFoundWithin{3};
/// A brief recording, as most are while tuning, does not replace an earlier visit's that is better by this
/// much.
constexpr double clearlyBetter = 0.1;

void holdRecordings(Visit& visit) {
    visit.held->recordings = visit.recordings;
    for (Tuning& each : visit.tunings) {
        if (std::exchange(each.outdated, false)) {
            each.curve.reset();
        }
    }
}

Pass& passUnderWay(Visit& visit) {
    if (const Kind kind = passKindOf(visit); visit.passes.isEmpty() || visit.passes.back().kind != kind) {
        visit.passes << Pass{kind};
    }
    if (!visit.held) {
        visit.held = HeldBasis{.standing = SharedPitches(pitchesStanding(visit))};
        holdRecordings(visit);
    }
    return visit.passes.back();
}

} // namespace

Kind passKindOf(const Visit& visit) {
    if (!visit.passes.isEmpty() && visit.passes.back().kind != Kind::Check) {
        return visit.passes.back().kind;
    }
    return visit.tuning().settings.overpull ? Kind::Rough : visit.pinsTurned() ? Kind::Fine : Kind::Check;
}

bool callsForARoughPass(const Visit& visit, const PitchAdvice& advice) {
    constexpr std::size_t twoOctaves = 24;
    const Kind kind = passKindOf(visit);
    return !advice.tooFewKeys && advice.plan != PitchAdvice::Plan::FineTuning &&
           (kind == Kind::Check || (kind == Kind::Fine && visit.lastReadings().size() <= twoOctaves));
}

void beginPass(Visit& visit, Kind kind, const Chart& chart) {
    if (!visit.passes.isEmpty() && visit.passes.back().readings.empty()) {
        visit.passes.removeLast();
    }
    visit.passes << Pass{kind};
    visit.held.reset();

    Chart now = chart;
    const Readings standing = pitchesStanding(visit);
    for (const Key key : now.rows.compass().keys()) {
        now.rows[key].standing = standing.contains(key) ? std::optional(standing.at(key)) : std::nullopt;
    }
    for (Tuning& each : visit.tunings) {
        each.settings.overpull =
            kind == Kind::Rough && adviseOnPitch(now).plan != PitchAdvice::Plan::TwoRoughPasses;
    }
    TuningSettings settings = visit.tuning().settings;
    settings.correctTension |= kind == Kind::Rough;
    visit.tuning().changeSettings(settings);
}

bool hasNewerTargets(const Visit& visit) {
    return visit.held && visit.tuning().outdated;
}

void updateTargets(Visit& visit) {
    if (visit.held) {
        holdRecordings(visit);
    }
}

void keepReading(Visit& visit, const KeptReading& kept, const Chart& chart) {
    if (!chart.rows.compass().contains(kept.key)) {
        return;
    }
    const ChartRow& row = chart.rows[kept.key];
    Pass& pass = passUnderWay(visit);
    if (!visit.pinsTurned()) {
        const std::map<Key, HeardPitch> found = pitchesFoundAlone(visit);
        const bool known = found.contains(kept.key);
        const auto targetOf = [&](Key key) {
            return chart.rows.compass().contains(key) ? chart.rows[key].target : equalTempered(key, chart.a4);
        };
        if (!known && !seemsTuned(visit, kept.key, kept.firstShown, targetOf)) {
            visit.readAsFound[kept.key] = kept.firstShown;
        }
        if (pass.kind == Kind::Check) {
            visit.held->standing = SharedPitches(pitchesStanding(visit));
            const Hertz before = known ? found.at(kept.key).pitch : kept.firstShown;
            pass.kind = wasPulled(kept.key, before, kept.firstPartial, row.aim()) ? Kind::Fine : Kind::Check;
        }
    }
    // A fine pass has no overpull that this could move, and so it can still tell that a rough one is needed.
    if (pass.kind == Kind::Fine && !pass.readings.contains(kept.key)) {
        visit.held->standing[kept.key] = kept.firstShown;
    }
    pass.readings[kept.key] = kept.firstPartial;
    if (isInTune(row, kept.firstPartial, pass.kind)) {
        pass.lastInTune[kept.key] = kept.firstPartial;
    }
    if (pass.kind != Kind::Check) {
        visit.heardSinceTuning[kept.key] = kept.firstPartial * (row.target / row.aim());
    }
}

bool isWorthKeeping(const Visit& visit, const Recording& recording) {
    const Recording* known = visit.bestRecording(recording.key);
    if (recording.note.flaw != Flaw::None || (known != nullptr && known->excluded)) {
        return false;
    }
    return known == nullptr || known->note.flaw != Flaw::None || known->isFromMusic() ||
           (known->when() == Recording::When::EarlierVisit &&
            recording.note.quality() > known->note.quality() - clearlyBetter);
}

void keepRecording(Visit& visit, const TuningRecording& heard) {
    passUnderWay(visit);
    Recording& recording = visit.recordings.emplace_back(heard.recording);
    // The display's first figure of this key stands as found only if this blow gave it.
    const Hertz found = visit.readAsFound.value(recording.key);
    recording.sinceTuning = !heard.firstBlow || visit.pinsTurned() || found == Hertz{} ||
                            abs(interval(found, recording.note.measurement.firstPartial)) > sameAsFoundWithin;
    for (Tuning& each : visit.tunings) {
        each.outdated = true;
    }
}

std::optional<Hertz> pitchWhereItStands(const Visit& visit) {
    const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(visit));
    return pitch ? std::optional(std::clamp(Hertz{std::round(pitch->value * 10) / 10}, lowestConcertPitch,
                                            highestConcertPitch))
                 : std::nullopt;
}

} // namespace railsback
