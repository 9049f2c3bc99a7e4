#include "core/visit/recordings.h"

#include "core/compare/same_piano.h"
#include "core/measure/key_pitch.h"
#include "core/theory/typical_piano.h"
#include "core/visit/other_piano.h"
#include "core/visit/passes.h"
#include "core/visit/tuning_pins.h"

#include <QHash>

namespace railsback {

Observation observationOf(const Recording& recording, int pass, Observation::Pin pin) {
    const Measurement& measured = recording.note.measurement;
    return {.id = recording.id,
            .key = recording.key,
            .pitch = pitchOf(recording.key, measured),
            .uncertainty = measured.pitchUncertainty,
            .source = recording.isFromMusic() ? Observation::Source::Music : Observation::Source::Recording,
            .pass = pass,
            .pin = pin,
            .inharmonicity =
                recording.note.flaw == Flaw::None ? tellingInharmonicityOf(measured) : std::nullopt};
}

Hertz usualTargetOf(const Visit& visit, Key key) {
    return transposed(equalTempered(key, visit.tuning().settings.a4), typical::stretch(key.midi));
}

Observation::Pin pinOfNewRecording(const Visit& visit, const Recording& recording) {
    const TargetOf targetOf = [&](Key key) { return usualTargetOf(visit, key); };
    return visit.tuningHasBegun()
               ? pinSinceLastHeard(visit, recording.key, pitchOf(recording.key, recording.note.measurement),
                                   targetOf(recording.key), targetOf)
               : Observation::Pin::Untouched;
}

void followRecordings(Visit& visit) {
    QHash<QUuid, const Recording*> recordings;
    for (const Recording& each : std::as_const(visit.recordings)) {
        recordings[each.id] = &each;
    }
    visit.log.removeIf(
        [&](const Observation& each) { return !each.isReading() && !recordings.contains(each.id); });
    for (Observation& each : visit.log) {
        each = each.isReading() ? each : observationOf(*recordings[each.id], each.pass, each.pin);
    }
    judgeStrings(visit);
    visit.outdateTunings();
}

void addRecordings(Visit& visit, const QList<Recording>& recordings) {
    // The same piece a second time is no new evidence. Recorders give many pieces one name, so it also takes a
    // key that is struck at the same moment.
    // Half a semitone. The keys themselves may have been renamed since.
    constexpr Cents repeatedWithin{50};
    const auto isOfAPiece = [](const Recording& old) {
        return old.isFromMusic() && old.isOwn() && !old.file.isEmpty();
    };
    QStringList repeated;
    for (const Recording& old : std::as_const(visit.recordings)) {
        if (isOfAPiece(old) && std::ranges::any_of(recordings, [&](const Recording& added) {
                return added.start == old.start &&
                       abs(interval(added.note.measurement.firstPartial, old.note.measurement.firstPartial)) <
                           repeatedWithin &&
                       added.fileName() == old.fileName();
            })) {
            repeated << old.fileName();
        }
    }
    visit.recordings.removeIf(
        [&](const Recording& old) { return isOfAPiece(old) && repeated.contains(old.fileName()); });
    for (const Recording& recording : recordings) {
        visit.log << observationOf(recording, visit.pass(), pinOfNewRecording(visit, recording));
        visit.recordings << recording;
    }
    followRecordings(visit);
}

void removeRecordings(Visit& visit, const QList<QUuid>& ids) {
    if (visit.recordings.removeIf([&](const Recording& each) { return ids.contains(each.id); }) > 0) {
        followRecordings(visit);
        judgeStringsAnew(visit);
    }
}

void reassignRecording(Visit& visit, const QUuid& id, Key key) {
    if (const auto found = std::ranges::find(visit.recordings, id, &Recording::id);
        found != visit.recordings.end()) {
        found->key = key;
        found->namedBySound = false;
        followRecordings(visit);
    }
}

void excludeKeys(Visit& visit, Compass keys, bool excluded) {
    const QList<Recording> before = visit.recordings;
    for (Recording& each : visit.recordings) {
        each.excluded = keys.contains(each.key) ? excluded : each.excluded;
    }
    if (visit.recordings != before) {
        followRecordings(visit);
    }
}

void replaceNotes(Visit& visit, const QList<Recording>& measuredAgain) {
    for (Recording& each : visit.recordings) {
        const auto found = std::ranges::find(measuredAgain, each.id, &Recording::id);
        each.note = found != measuredAgain.end() ? found->note : each.note;
    }
    followRecordings(visit);
}

void forgetKey(Visit& visit, Key key) {
    visit.log.removeIf([key](const Observation& each) { return each.key == key; });
    reopenFirstCheck(visit);
    if (visit.recordings.removeIf([key](const Recording& each) { return each.key == key && each.isOwn(); }) >
        0) {
        followRecordings(visit);
    }
    judgeStringsAnew(visit);
}

bool hasHeard(const Visit& visit, Key key) {
    return std::ranges::count(visit.log, key, &Observation::key) > 0 ||
           bestAmong(visit.recordings, key, &Recording::isOwn) != nullptr;
}

} // namespace railsback
