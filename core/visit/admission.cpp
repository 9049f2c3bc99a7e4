#include "core/visit/admission.h"

#include "core/base/statistics.h"
#include "core/live/aims.h"
#include "core/recognise/key_naming.h"
#include "core/theory/typical_piano.h"
#include "core/visit/pitches.h"
#include "core/visit/recordings.h"
#include "core/visit/semitone.h"
#include "core/visit/tuning_pins.h"

namespace railsback {

namespace {

/// A note this close to another key's recording is taken to be that key.
constexpr Cents samePitchWithin{40};
/// With this many recordings, the names that the sound gave them can be trusted.
constexpr qsizetype recordingsThatSettleNames = 8;
/// A key that has been raised stands this near its target.
constexpr Cents nearItsTarget{25};
/// An old piano has a key in tune here and there among flat ones. With so many in a row, it has been tuned.
constexpr qsizetype keysThatShowTuning = 3;
/// Beyond these keys pianos stray too far from a typical stretch to be judged by it.
constexpr Compass wellKnownStretch{keys::C4 - 24, keys::C6};

Hertz pitchOf(const Recording& recording) {
    return recording.note.measurement.firstPartial;
}

/// Names the last recording together with the others of its time that only their sound has named: a piano has
/// another pitch at each visit, and after tuning. Returns whether any but the last changed.
bool nameBySound(QList<Recording>& recordings, const std::function<bool(const Recording&)>& isOfItsTime,
                 Compass compass, Hertz concertPitch) {
    std::vector<Recording*> named;
    std::vector<Hertz> pitches;
    std::vector<Cents> known;
    for (Recording& recording : recordings) {
        if (isOfItsTime(recording)) {
            named.push_back(&recording);
            pitches.push_back(pitchOf(recording));
            if (!recording.namedBySound) {
                known.push_back(offsetFromUsual(recording.key, pitches.back()));
            }
        }
    }
    const KeyNaming naming =
        nameKeys(pitches, compass, known.empty() ? std::nullopt : std::optional(median(known)), concertPitch);
    bool renamed = false;
    for (std::size_t i = 0; i < named.size(); ++i) {
        const bool last = i == named.size() - 1;
        if (named[i]->namedBySound && (last || compass.contains(naming.keys[i]))) {
            renamed |= std::exchange(named[i]->key, naming.keys[i]) != naming.keys[i] && !last;
        }
    }
    return renamed;
}

/// Whether `recording` and the recordings just before it are all of new keys, and stand at their targets among
/// flat ones.
bool endsARunOfTunedKeys(const Visit& visit, const Recording& recording) {
    const qsizetype earlier = visit.recordings.size() - (keysThatShowTuning - 1);
    if (earlier <= 0) {
        return false;
    }
    Visit before = visit;
    before.recordings.resize(earlier);
    const TargetOf targetOf = [&](Key key) { return usualTargetOf(visit, key); };
    const std::map<Key, HeardPitch> found = pitchesFoundAlone(before);
    std::set<Key> seen;
    return std::ranges::all_of(visit.recordings.sliced(earlier) << recording, [&](const Recording& each) {
        return (each.id == recording.id || visit.isAsFound(each)) && each.note.flaw == Flaw::None &&
               !each.isFromMusic() && wellKnownStretch.contains(each.key) && !found.contains(each.key) &&
               seen.insert(each.key).second &&
               seemsTuned(before, each.key, interval(targetOf(each.key), pitchOf(each)), targetOf);
    });
}

/// Whether the recording shows its key nearer to pitch than it was found.
bool showsPull(const Visit& visit, const Recording& recording) {
    const Key key = recording.key;
    const std::map<Key, HeardPitch> found = pitchesFoundAlone(visit);
    const Recording* before =
        bestAmong(visit.recordings, key, [&](const Recording& each) { return visit.isAsFound(each); });
    if (recording.note.flaw != Flaw::None || !found.contains(key) ||
        (before != nullptr && before->note.flaw != Flaw::None)) {
        return false;
    }
    const Hertz target = usualTargetOf(visit, key);
    return abs(interval(target, pitchOf(recording))) < nearItsTarget &&
           abs(interval(target, found.at(key).pitch)) < furthestRecognisedPull &&
           wasPulled(key, found.at(key).pitch, pitchOf(recording), target);
}

} // namespace

Admission admitRecording(Visit& visit, Compass compass, Recording recording, Retake retake) {
    const Hertz pitch = pitchOf(recording);
    if (const std::optional<Key> asked = keyToAskFor(visit);
        asked && recording.namedBySound && mayBeTheAskedKey(interval(usualTargetOf(visit, *asked), pitch))) {
        recording.key = *asked;
        recording.namedBySound = false;
    }
    const bool chosen = !recording.namedBySound;
    Recording atPitch = recording;
    atPitch.key = chosen ? recording.key : nearestKey(pitch * (standardPitch / visit.tuning().settings.a4));
    const bool watching = !visit.tuningHasBegun() && retake == Retake::No;
    const bool endsARun = watching && endsARunOfTunedKeys(visit, atPitch);
    const bool showedTuning = endsARun || (watching && showsPull(visit, atPitch));
    const bool asFound = !visit.tuningHasBegun() && !showedTuning;
    const auto isOfItsTime = [&](const Recording& other) {
        return other.id == recording.id || (other.isOwn() && visit.isAsFound(other) == asFound);
    };
    const auto isNoteOfItsTime = [&](const Recording& other) {
        return isOfItsTime(other) && !other.isFromMusic();
    };
    const bool namesAreSettled =
        std::ranges::count_if(std::as_const(visit.recordings), isNoteOfItsTime) > recordingsThatSettleNames;
    // A note at the very pitch of a neighbour's recording, where someone has named that, is the neighbour.
    const auto isNeighbour = [&](const Recording& other) {
        return other.key != recording.key && isNoteOfItsTime(other) &&
               abs(interval(pitchOf(other), pitch)) < samePitchWithin &&
               (!other.namedBySound || namesAreSettled);
    };
    const bool fitsChoice = chosen && abs(offsetFromUsual(recording.key, pitch)) < furthestPitch &&
                            std::ranges::none_of(std::as_const(visit.recordings), isNeighbour);
    recording.key = fitsChoice ? recording.key : nearestKey(pitch);
    recording.namedBySound = !fitsChoice;

    QList<Recording> recordings = visit.recordings;
    recordings << recording;
    Admission admission{.renamedOthers =
                            nameBySound(recordings, isOfItsTime, compass, visit.tuning().settings.a4)};
    recording.key = admission.key = recordings.back().key;
    const bool outdone = recording.note.flaw != Flaw::None &&
                         bestAmong(recordings, recording.key, isOfItsTime)->id != recording.id;
    admission.kept = chosen == fitsChoice && compass.contains(recording.key) &&
                     recording.note.flaw != Flaw::TwoKeys && !outdone;
    admission.renamedOthers &= admission.kept;
    if (!admission.kept) {
        return admission;
    }
    admission.showedTuning = showedTuning;
    recording = recordings.back();
    const Observation::Pin pin =
        showedTuning ? Observation::Pin::TurnedUnheard : pinOfNewRecording(visit, recording);
    for (Observation& each : visit.log) {
        if (endsARun && std::ranges::count(recordings.last(keysThatShowTuning), each.id, &Recording::id) > 0) {
            each.pin = pin;
        }
    }
    if (retake == Retake::Yes && recording.note.flaw == Flaw::None) {
        recordings.removeIf([&](const Recording& old) {
            return old.key == recording.key && old.id != recording.id && (asFound || !visit.isAsFound(old));
        });
    }
    visit.recordings = recordings;
    visit.log << observationOf(recording, visit.pass(), pin);
    followRecordings(visit);
    return admission;
}

} // namespace railsback
