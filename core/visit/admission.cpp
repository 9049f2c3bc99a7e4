#include "core/visit/admission.h"

#include "core/base/statistics.h"
#include "core/recognise/key_naming.h"
#include "core/theory/typical_piano.h"
#include "core/visit/pitches.h"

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
bool nameBySound(QList<Recording>& recordings, Compass compass, Hertz concertPitch) {
    const Recording::When when = recordings.back().when();
    std::vector<Recording*> named;
    std::vector<Hertz> pitches;
    std::vector<Cents> known;
    for (Recording& recording : recordings) {
        if (recording.when() == when) {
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

Hertz usualTargetOf(const Visit& visit, Key key) {
    return transposed(equalTempered(key, visit.tuning().settings.a4), typical::stretch(key.midi));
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
    const std::map<Key, HeardPitch> found = pitchesFoundAlone(before);
    std::set<Key> seen;
    return std::ranges::all_of(visit.recordings.sliced(earlier) << recording, [&](const Recording& each) {
        return each.when() == Recording::When::AsFound && each.note.flaw == Flaw::None && !each.isFromMusic() &&
               wellKnownStretch.contains(each.key) && !found.contains(each.key) &&
               seen.insert(each.key).second &&
               seemsTuned(before, each.key, pitchOf(each), [&](Key key) { return usualTargetOf(visit, key); });
    });
}

/// Whether the recording shows its key nearer to pitch than it was found.
bool showsPull(const Visit& visit, const Recording& recording) {
    const Key key = recording.key;
    const std::map<Key, HeardPitch> found = pitchesFoundAlone(visit);
    const Recording* before = bestAmong(visit.recordings, key, {Recording::When::AsFound});
    if (recording.note.flaw != Flaw::None || !found.contains(key) ||
        (before != nullptr && before->note.flaw != Flaw::None)) {
        return false;
    }
    const Hertz target = usualTargetOf(visit, key);
    return abs(interval(target, pitchOf(recording))) < nearItsTarget &&
           abs(interval(target, found.at(key).pitch)) < furthestRecognisedPull &&
           wasPulled(key, found.at(key).pitch, pitchOf(recording), target);
}

void noteWhereItStands(Visit& visit, const Recording& recording) {
    // The keys around it have sagged as much since a rough pass read them.
    visit.heardSinceTuning.removeIf([&](const SharedPitches::iterator& each) {
        return std::abs(each.key() - recording.key) <= neighbourhood && isLeftRough(visit, each.key()) &&
               bestAmong(visit.recordings, each.key(), {Recording::When::SinceTuning}) == nullptr;
    });
    visit.heardSinceTuning[recording.key] = pitchOf(recording);
}

} // namespace

Admission admitRecording(Visit& visit, Compass compass, Recording recording, Retake retake) {
    const Hertz pitch = pitchOf(recording);
    const bool chosen = !recording.namedBySound;
    Recording atPitch = recording;
    atPitch.key = chosen ? recording.key : nearestKey(pitch * (standardPitch / visit.tuning().settings.a4));
    const bool watching = !visit.pinsTurned() && retake == Retake::No;
    const bool endsARun = watching && endsARunOfTunedKeys(visit, atPitch);
    const bool showedTuning = endsARun || (watching && showsPull(visit, atPitch));
    recording.sinceTuning = visit.pinsTurned() || showedTuning;
    const auto isOfItsTime = [&](const Recording& other) {
        return other.when() == recording.when() && !other.isFromMusic();
    };
    const bool namesAreSettled =
        std::ranges::count_if(std::as_const(visit.recordings), isOfItsTime) > recordingsThatSettleNames;
    // A note at the very pitch of a neighbour's recording, where someone has named that, is the neighbour.
    const auto isNeighbour = [&](const Recording& other) {
        return other.key != recording.key && isOfItsTime(other) &&
               abs(interval(pitchOf(other), pitch)) < samePitchWithin &&
               (!other.namedBySound || namesAreSettled);
    };
    const bool fitsChoice = chosen && abs(offsetFromUsual(recording.key, pitch)) < furthestPitch &&
                            std::ranges::none_of(std::as_const(visit.recordings), isNeighbour);
    recording.key = fitsChoice ? recording.key : nearestKey(pitch);
    recording.namedBySound = !fitsChoice;

    QList<Recording> recordings = visit.recordings;
    recordings << recording;
    Admission admission{.renamedOthers = nameBySound(recordings, compass, visit.tuning().settings.a4)};
    recording.key = admission.key = recordings.back().key;
    const bool outdone = recording.note.flaw != Flaw::None &&
                         bestAmong(recordings, recording.key, {recording.when()})->id != recording.id;
    admission.kept = chosen == fitsChoice && compass.contains(recording.key) &&
                     recording.note.flaw != Flaw::TwoKeys && !outdone;
    admission.renamedOthers &= admission.kept;
    if (!admission.kept) {
        return admission;
    }
    admission.showedTuning = showedTuning;
    recording = recordings.back();
    for (qsizetype i = 1; endsARun && i <= keysThatShowTuning; ++i) {
        recordings[recordings.size() - i].sinceTuning = true;
    }
    if (retake == Retake::Yes && recording.note.flaw == Flaw::None) {
        recordings.removeIf([&](const Recording& old) {
            return old.key == recording.key && old.id != recording.id &&
                   (!recording.sinceTuning || old.when() != Recording::When::AsFound);
        });
    }
    visit.recordings = recordings;
    visit.outdateTunings();
    if (recording.sinceTuning && recording.note.isUsable()) {
        noteWhereItStands(visit, recording);
    }
    return admission;
}

void addRecordings(Visit& visit, QList<Recording> recordings) {
    // The same piece a second time is no new evidence.
    visit.recordings.removeIf([&](const Recording& old) {
        return old.isFromMusic() && old.when() != Recording::When::EarlierVisit && !old.file.isEmpty() &&
               std::ranges::count(std::as_const(recordings), old.file, &Recording::file) > 0;
    });
    for (Recording& recording : recordings) {
        recording.sinceTuning = visit.pinsTurned();
        visit.recordings << recording;
        if (recording.sinceTuning && recording.note.isUsable()) {
            noteWhereItStands(visit, recording);
        }
    }
    visit.outdateTunings();
}

} // namespace railsback
