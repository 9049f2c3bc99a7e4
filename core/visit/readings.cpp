#include "core/visit/readings.h"

#include "core/base/statistics.h"
#include "core/compare/same_piano.h"
#include "core/measure/key_pitch.h"
#include "core/visit/other_piano.h"
#include "core/visit/passes.h"
#include "core/visit/pitches.h"
#include "core/visit/pulls.h"
#include "core/visit/recordings.h"
#include "core/visit/tuning_pins.h"

namespace railsback {

namespace {

using Kind = Pass::Kind;
using Pin = Observation::Pin;

/// What `readingUncertainty` grows to at C8.
constexpr Cents topReadingUncertainty{3};
/// A recording that is further than this from the display's first figure is not of the key as found.
constexpr Cents sameAsFoundWithin{3};
/// A brief recording, as most are while tuning, does not replace an earlier visit's that is better by this
/// much.
constexpr double clearlyBetter = 0.1;
/// The figure of a key that is only played seldom moves this far from its first blow to its last.
constexpr Cents leastMend{1.5};

/// Whether the first figure of a key, which has not been seen to move, is that key as found.
bool isAsFound(const Visit& visit, const KeptReading& kept, const Chart& chart, const TargetOf& targetOf) {
    const Key key = kept.key;
    const bool isNew = std::ranges::count(visit.log, key, &Observation::key) == 0;
    if (!pitchesFoundAlone(visit).contains(key) &&
        seemsTuned(visit, key, interval(targetOf(key), kept.firstShown), targetOf)) {
        return false;
    }
    if (!visit.tuningHasBegun()) {
        return true;
    }
    const auto mayHaveMovedIt = [&](const Observation& each) {
        return each.isTurned() && (each.pass < visit.pass() || each.pin == Pin::TurnedUnheard ||
                                   (each.overpull && std::abs(each.key - key) <= neighbourhood));
    };
    // A key that is in tune, on a piano whose keys mostly were not, has been tuned by ear.
    const std::map<Key, HeardPitch> found = pitchesFound(visit);
    const auto foundInTune = std::ranges::count_if(found, [&](const auto& each) {
        return abs(interval(targetOf(each.first), each.second.pitch)) < toleranceOf(each.first);
    });
    return isNew && std::ranges::none_of(visit.log, mayHaveMovedIt) &&
           (2 * foundInTune >= std::ssize(found) || !isInTune(chart.rows[key], kept.firstShown, Kind::Fine));
}

bool wasPulledOnTheDisplay(const KeptReading& kept, const ChartRow& row, Kind kind) {
    // In a pass that the user has begun, a small move into tune is the lever's too.
    return wasPulled(kept.key, kept.firstShown, kept.firstPartial, row.aim()) ||
           (kind != Kind::Check && !isInTune(row, kept.firstShown, kind) &&
            isInTune(row, kept.firstPartial, kind) &&
            abs(interval(kept.firstShown, kept.firstPartial)) > std::max(leastMend, toleranceOf(kept.key)));
}

/// Of a key's readings in a pass, only those stay that something is derived from.
void thinOut(Visit& visit, Key key) {
    QList<Observation> readings;
    std::ranges::copy_if(std::as_const(visit.log), std::back_inserter(readings), [&](const Observation& each) {
        return each.key == key && each.pass == visit.pass() && each.isReading();
    });
    const auto firstThat = [&](auto condition) {
        const auto found = std::ranges::find_if(std::as_const(readings), condition);
        return found != readings.cend() ? found->id : QUuid();
    };
    QList<QUuid> needed{readings.front().id, readings.back().id,
                        firstThat([](const Observation& each) { return each.pin == Pin::Untouched; })};
    // The figures before the key's first pull, after it, and when it was next heard.
    const auto turned = std::ranges::find_if(std::as_const(readings), &Observation::isTurned);
    if (turned != readings.cbegin()) {
        needed << std::prev(turned)->id;
    }
    if (const Pull pull = pullsOf(visit, visit.pass()).at(key); pull.pulledTo) {
        const qsizetype pulled = readings.indexOf(visit.log.at(pull.position));
        needed << readings[pulled].id << readings[std::min(pulled + 1, readings.size() - 1)].id
               << readings[std::max<qsizetype>(0, readings.size() - 2)].id;
    }
    std::ranges::reverse(readings);
    needed << firstThat(&Observation::inTune) << firstThat(&Observation::isTurned)
           << firstThat([](const Observation& each) { return each.inharmonicity.has_value(); });
    visit.log.removeIf(
        [&](const Observation& each) { return readings.contains(each) && !needed.contains(each.id); });
}

} // namespace

Observation readingOf(Key key, Hertz pitch, int pass, Pin pin) {
    return {.key = key,
            .pitch = pitch,
            .uncertainty = readingUncertainty + (topReadingUncertainty - readingUncertainty) *
                                                    ramp(key.midi, keys::C6.midi, keys::C8.midi),
            .pass = pass,
            .pin = pin};
}

void keepReading(Visit& visit, const KeptReading& kept, const Chart& chart) {
    if (!chart.rows.compass().contains(kept.key)) {
        return;
    }
    holdTargets(visit);
    ChartRow row = chart.rows[kept.key];
    row.overpull = kept.overpull ? kept.overpull : row.overpull;
    const TargetOf targetOf = [&](Key key) {
        return chart.rows.compass().contains(key) ? chart.rows[key].target : equalTempered(key, chart.a4);
    };
    const auto pinAt = [&](Hertz pitch) {
        return pinSinceLastHeard(visit, kept.key, pitch, row.aim(), targetOf);
    };

    Observation first = readingOf(kept.key, kept.firstShown, visit.pass(), pinAt(kept.firstShown));
    Observation last = readingOf(kept.key, kept.firstPartial, visit.pass(), first.pin);
    if (!first.isTurned() &&
        (wasPulledOnTheDisplay(kept, row, visit.passes.back()) || pinAt(kept.firstPartial) != Pin::Unknown)) {
        last.pin = Pin::Turned;
    }
    if (!first.isTurned() && isAsFound(visit, kept, chart, targetOf)) {
        first.pin = Pin::Untouched;
    }
    // The first pull makes a fine pass of the first check, and its marks stay.
    if (last.isTurned() && visit.passes.back() == Kind::Check) {
        visit.passes.back() = Kind::Fine;
    }
    last.inTune = isInTune(row, last.pitch, visit.passes.back());
    if (visit.passes.back() == Kind::Rough && (last.pin == Pin::Turned || (last.isTurned() && last.inTune))) {
        last.overpull = row.overpull.value_or(Cents{});
    }
    if (!first.isTurned()) {
        visit.log << first;
    }
    visit.log << last;
    thinOut(visit, kept.key);
    reconsiderOverpull(visit, chart);
}

void addPass(Visit& visit, const Pass& pass) {
    if (pass.kind != Kind::Check) {
        visit.passes << pass.kind;
    }
    Readings before;
    for (const Observation& each : std::as_const(visit.log)) {
        before[each.key] = each.pitch;
    }
    for (const auto& [key, pitch] : pass.readings) {
        const bool moved = !before.contains(key) || abs(interval(before.at(key), pitch)) > leastMend;
        Observation last =
            readingOf(key, pitch, visit.pass(), moved && pass.kind != Kind::Check ? Pin::Turned : Pin::Unknown);
        last.overpull = moved && pass.kind == Kind::Rough ? std::optional(Cents{}) : std::nullopt;
        if (const auto inTuneAt = pass.lastInTune.find(key); inTuneAt != pass.lastInTune.end()) {
            Observation& then =
                inTuneAt->second == pitch
                    ? last
                    : visit.log.emplace_back(readingOf(key, inTuneAt->second, visit.pass(), Pin::Unknown));
            then.inTune = true;
        }
        visit.log << last;
    }
}

bool isWorthKeeping(const Visit& visit, const Recording& recording) {
    const Recording* own = bestAmong(visit.recordings, recording.key, &Recording::isOwn);
    // While the strings are doubted, this visit's recording is not the one in use.
    const Recording* known =
        visit.strings == Visit::Strings::Doubted && own != nullptr ? own : visit.bestRecording(recording.key);
    if (recording.note.flaw != Flaw::None || (known != nullptr && known->excluded)) {
        return false;
    }
    return known == nullptr || known->note.flaw != Flaw::None || known->isFromMusic() ||
           (known->isEarlier() && recording.note.quality() > known->note.quality() - clearlyBetter);
}

void keepBlow(Visit& visit, const HeardBlow& blow) {
    const Recording& recording = blow.recording;
    const Measurement& measured = recording.note.measurement;
    const auto isItsReading = [&](const Observation& each) {
        return each.isReading() && each.key == recording.key;
    };
    if (const auto last = std::find_if(visit.log.rbegin(), visit.log.rend(), isItsReading);
        last != visit.log.rend() && recording.note.flaw == Flaw::None && tellingInharmonicityOf(measured)) {
        last->inharmonicity = measured.inharmonicity;
    }
    if (isWorthKeeping(visit, recording)) {
        holdTargets(visit);
        visit.recordings << recording;
        // It measures the pitch as found better than the display's first figure, if that came from this blow.
        const auto first = std::ranges::find_if(visit.log, isItsReading);
        if (blow.isFirst && !visit.tuningHasBegun() && first != visit.log.end() &&
            first->pin == Pin::Untouched &&
            abs(interval(first->pitch, pitchOf(recording.key, measured))) <= sameAsFoundWithin) {
            visit.log.insert(first + 1, observationOf(recording, first->pass, Pin::Untouched));
        }
        visit.noteNewerStrings();
    }
    judgeStrings(visit);
}

} // namespace railsback
