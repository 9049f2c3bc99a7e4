#include "core/visit/passes.h"

#include "core/visit/pitches.h"

namespace railsback {

namespace {

using Kind = Pass::Kind;

/// A take that is further than this from the display's first figure is not of the key as found.
constexpr Cents sameAsFoundWithin{3};
/// A brief take, as most are while tuning, does not replace an earlier visit's that is better by this much.
constexpr double clearlyBetter = 0.1;

void holdTakes(Session& session) {
    session.held->takes = session.takes;
    for (Tuning& each : session.tunings) {
        if (std::exchange(each.outdated, false)) {
            each.curve.reset();
        }
    }
}

Pass& passUnderWay(Session& session) {
    if (const Kind kind = passKindOf(session); session.passes.isEmpty() || session.passes.back().kind != kind) {
        session.passes << Pass{kind};
    }
    if (!session.held) {
        session.held = HeldBasis{.standing = SharedPitches(pitchesStanding(session))};
        holdTakes(session);
    }
    return session.passes.back();
}

} // namespace

Kind passKindOf(const Session& session) {
    if (!session.passes.isEmpty() && session.passes.back().kind != Kind::Check) {
        return session.passes.back().kind;
    }
    return session.tuning().settings.overpull ? Kind::Rough : session.pinsTurned() ? Kind::Fine : Kind::Check;
}

bool callsForARoughPass(const Session& session, const PitchAdvice& advice) {
    constexpr std::size_t twoOctaves = 24;
    const Kind kind = passKindOf(session);
    return !advice.tooFewKeys && advice.plan != PitchAdvice::Plan::FineTuning &&
           (kind == Kind::Check || (kind == Kind::Fine && session.lastReadings().size() <= twoOctaves));
}

void beginPass(Session& session, Kind kind, const Chart& chart) {
    if (!session.passes.isEmpty() && session.passes.back().readings.empty()) {
        session.passes.removeLast();
    }
    session.passes << Pass{kind};
    session.held.reset();

    Chart now = chart;
    const Readings standing = pitchesStanding(session);
    for (const Key key : now.rows.compass().keys()) {
        now.rows[key].standing = standing.contains(key) ? std::optional(standing.at(key)) : std::nullopt;
    }
    for (Tuning& each : session.tunings) {
        each.settings.overpull =
            kind == Kind::Rough && adviseOnPitch(now).plan != PitchAdvice::Plan::TwoRoughPasses;
    }
    TuningSettings settings = session.tuning().settings;
    settings.correctTension |= kind == Kind::Rough;
    session.tuning().changeSettings(settings);
}

bool hasNewerTargets(const Session& session) {
    return session.held && session.tuning().outdated;
}

void updateTargets(Session& session) {
    if (session.held) {
        holdTakes(session);
    }
}

void keepReading(Session& session, const KeptReading& kept, const Chart& chart) {
    if (!chart.rows.compass().contains(kept.key)) {
        return;
    }
    const ChartRow& row = chart.rows[kept.key];
    Pass& pass = passUnderWay(session);
    if (!session.pinsTurned()) {
        const std::map<Key, HeardPitch> found = pitchesFoundAlone(session);
        const bool known = found.contains(kept.key);
        const auto targetOf = [&](Key key) {
            return chart.rows.compass().contains(key) ? chart.rows[key].target : equalTempered(key, chart.a4);
        };
        if (!known && !seemsTuned(session, kept.key, kept.firstShown, targetOf)) {
            session.readAsFound[kept.key] = kept.firstShown;
        }
        if (pass.kind == Kind::Check) {
            session.held->standing = SharedPitches(pitchesStanding(session));
            const Hertz before = known ? found.at(kept.key).pitch : kept.firstShown;
            pass.kind = wasPulled(kept.key, before, kept.firstPartial, row.aim()) ? Kind::Fine : Kind::Check;
        }
    }
    // A fine pass has no overpull that this could move, and so it can still tell that a rough one is needed.
    if (pass.kind == Kind::Fine && !pass.readings.contains(kept.key)) {
        session.held->standing[kept.key] = kept.firstShown;
    }
    pass.readings[kept.key] = kept.firstPartial;
    if (isInTune(row, kept.firstPartial, pass.kind)) {
        pass.lastInTune[kept.key] = kept.firstPartial;
    }
    if (pass.kind != Kind::Check) {
        session.heardSinceTuning[kept.key] = kept.firstPartial * (row.target / row.aim());
    }
}

bool isWorthKeeping(const Session& session, const Take& take) {
    const Take* known = session.bestTake(take.key);
    if (take.note.flaw != Flaw::None || (known != nullptr && known->excluded)) {
        return false;
    }
    return known == nullptr || known->note.flaw != Flaw::None || known->isFromMusic() ||
           (known->when() == Take::When::EarlierVisit &&
            take.note.quality() > known->note.quality() - clearlyBetter);
}

void keepTake(Session& session, const TuningTake& heard) {
    passUnderWay(session);
    Take& take = session.takes.emplace_back(heard.take);
    // The display's first figure of this key stands as found only if this blow gave it.
    const Hertz found = session.readAsFound.value(take.key);
    take.sinceTuning = !heard.firstBlow || session.pinsTurned() || found == Hertz{} ||
                       abs(interval(found, take.note.measurement.firstPartial)) > sameAsFoundWithin;
    for (Tuning& each : session.tunings) {
        each.outdated = true;
    }
}

std::optional<Hertz> pitchWhereItStands(const Session& session) {
    const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(session));
    return pitch ? std::optional(std::clamp(Hertz{std::round(pitch->value * 10) / 10}, lowestConcertPitch,
                                            highestConcertPitch))
                 : std::nullopt;
}

} // namespace railsback
