#include "core/visit/passes.h"

#include "core/visit/pitches.h"
#include "core/visit/pulls.h"
#include "core/visit/semitone.h"

namespace railsback {

namespace {

using Kind = Pass::Kind;

/// Nearer to the concert pitch than this, there is nothing to gain by tuning the piano where it stands.
constexpr Cents worthKeepingFrom{2};

void holdRecordings(Visit& visit) {
    visit.held = visit.trustedRecordings();
    for (Tuning& each : visit.tunings) {
        if (std::exchange(each.outdated, false)) {
            each.curve.reset();
        }
    }
}

void appendPass(Visit& visit, Kind kind) {
    if (visit.pass() > 0 && lastReadings(visit).empty()) {
        visit.passes.removeLast();
    }
    visit.passes << kind;
}

} // namespace

Kind passKindOf(const Visit& visit) {
    if (visit.tuning().settings.overpull) {
        return Kind::Rough;
    }
    return visit.passes.back() == Kind::Check && visit.wasTuned() ? Kind::Fine : visit.passes.back();
}

bool callsForARoughPass(const Visit& visit, const PitchAdvice& advice) {
    constexpr std::size_t twoOctaves = 24;
    const Kind kind = passKindOf(visit);
    return !advice.tooFewKeys && advice.plan != PitchAdvice::Plan::FineTuning &&
           (kind == Kind::Check || (kind == Kind::Fine && lastReadings(visit).size() <= twoOctaves));
}

void beginPass(Visit& visit, Kind kind, const Chart& chart) {
    appendPass(visit, kind);
    visit.held.reset();
    const PitchAdvice advice = adviseOnPitch(standingAt(chart, pitchesStanding(visit)));
    for (Tuning& each : visit.tunings) {
        each.settings.overpull = kind == Kind::Rough && advice.plan != PitchAdvice::Plan::TwoRoughPasses;
    }
    TuningSettings settings = visit.tuning().settings;
    settings.correctTension |= kind == Kind::Rough;
    visit.tuning().changeSettings(settings);
}

void reconsiderOverpull(Visit& visit, const Chart& chart) {
    const std::map<Key, Pull> pulls = pullsOf(visit, visit.pass());
    Readings before = pitchesBeforeThisPass(visit);
    if (visit.passes.back() != Kind::Rough || std::ssize(before) >= fewestKeysOfARaise ||
        std::ssize(pulls) > fewestKeysOfARaise) {
        return;
    }
    for (const auto& [key, pull] : pulls) {
        if (pull.before) {
            before[key] = *pull.before;
        }
    }
    const PitchAdvice advice = adviseOnPitch(standingAt(chart, before));
    if (!advice.tooFewKeys) {
        for (Tuning& each : visit.tunings) {
            each.settings.overpull = advice.plan != PitchAdvice::Plan::TwoRoughPasses;
        }
    }
}

void reopenFirstCheck(Visit& visit) {
    if (std::ranges::none_of(std::as_const(visit.log),
                             [](const Observation& each) { return each.pass == 0 && each.isTurned(); })) {
        visit.passes.front() = Kind::Check;
    }
}

bool isRoughPassOver(const Visit& visit) {
    std::set<Key> pulled;
    std::set<Key> heardAgain;
    for (const Observation& each : visit.log) {
        if (each.overpull && each.pass == visit.pass()) {
            pulled.insert(each.key);
            heardAgain.clear();
        } else if (!pulled.empty() && (!each.isReading() || pulled.contains(each.key))) {
            heardAgain.insert(each.key);
        }
    }
    return std::ssize(heardAgain) >= fewestKeysOfARaise;
}

std::optional<Kind> passToBegin(const Visit& visit, bool isPitchRaise) {
    const bool isRough = passKindOf(visit) == Kind::Rough;
    if (isPitchRaise) {
        return isRough && !isRoughPassOver(visit) ? std::nullopt : std::optional(Kind::Rough);
    }
    return isRough && visit.passes.back() == Kind::Rough && !lastReadings(visit).empty()
               ? std::optional(Kind::Fine)
               : std::nullopt;
}

void holdTargets(Visit& visit) {
    const Kind kind = passKindOf(visit);
    if (visit.passes.back() != kind) {
        appendPass(visit, kind);
    }
    if (!visit.held) {
        holdRecordings(visit);
    }
}

bool hasNewerTargets(const Visit& visit) {
    return visit.held && visit.tuning().outdated;
}

void updateTargets(Visit& visit) {
    if (visit.held) {
        holdRecordings(visit);
    }
}

std::optional<Hertz> pitchWhereItStands(const Visit& visit) {
    const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(visit));
    return pitch ? std::optional(std::clamp(Hertz{std::round(pitch->value * 10) / 10}, lowestConcertPitch,
                                            highestConcertPitch))
                 : std::nullopt;
}

std::optional<Hertz> pitchWorthKeeping(const Visit& visit, const Chart& chart) {
    const std::optional<Hertz> standing = pitchWhereItStands(visit);
    return standing && !visit.tuningHasBegun() && !adviseOnPitch(chart).tooFewKeys &&
                   !mayBeNamedASemitoneLow(visit) && abs(interval(chart.a4, *standing)) >= worthKeepingFrom
               ? standing
               : std::nullopt;
}

Hertz pitchAfter(const Drift& drift, const Chart& chart) {
    return std::clamp(Hertz{std::round(transposed(chart.a4, drift.by).value * 100) / 100}, lowestConcertPitch,
                      highestConcertPitch);
}

void usePitchForThisVisit(Visit& visit, Hertz a4) {
    Tuning& tuning = visit.tuning();
    const Hertz usual = tuning.usualA4.value_or(tuning.settings.a4);
    TuningSettings settings = tuning.settings;
    settings.a4 = a4;
    tuning.changeSettings(settings);
    tuning.usualA4 = usual;
}

void tuneAt(Visit& visit, Hertz a4, const Chart& chart) {
    usePitchForThisVisit(visit, a4);
    beginPass(visit, Kind::Fine, chart);
}

} // namespace railsback
