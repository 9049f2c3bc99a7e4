#include "core/visit/renaming.h"

#include "core/base/statistics.h"
#include "core/recognise/key_naming.h"
#include "core/visit/other_piano.h"
#include "core/visit/pitches.h"
#include "core/visit/recordings.h"

namespace railsback {

namespace {

Key shiftedKey(Key key, int semitones) {
    return std::clamp(key + semitones, keys::C0, keys::B8);
}

/// The piano must have stood at one pitch for all of them.
void shiftTogether(const std::vector<Recording*>& recordings, Compass compass, int semitones) {
    std::vector<Hertz> pitches;
    std::vector<Cents> offsets;
    for (const Recording* recording : recordings) {
        pitches.push_back(recording->note.measurement.firstPartial);
        offsets.push_back(offsetFromUsual(recording->key + semitones, pitches.back()));
    }
    const KeyNaming naming = nameKeys(pitches, compass, median(offsets));
    for (std::size_t i = 0; i < recordings.size(); ++i) {
        Recording& recording = *recordings[i];
        const Key plain = shiftedKey(recording.key, semitones);
        recording.key = recording.namedBySound && compass.contains(naming.keys[i]) ? naming.keys[i] : plain;
        recording.namedBySound = false;
    }
}

QList<Recording> shiftedRecordings(const Visit& visit, const std::function<bool(const Recording&)>& isMeant,
                                   Compass compass, int semitones) {
    QList<Recording> recordings = visit.recordings;
    // Those of an earlier visit, those as found, and those since tuning began.
    std::map<std::pair<bool, bool>, std::vector<Recording*>> byTime;
    for (Recording& recording : recordings) {

        if (isMeant(recording)) {
            byTime[{recording.isEarlier(), visit.isAsFound(recording)}].push_back(&recording);
        }
    }
    for (const auto& [time, together] : byTime) {
        shiftTogether(together, compass, semitones);
    }
    return recordings;
}

QList<Recording> shiftedRecordings(const Visit& visit, Compass compass, int semitones) {
    return shiftedRecordings(
        visit, [](const Recording&) { return true; }, compass, semitones);
}

void shiftLog(Visit& visit, int semitones) {
    for (Observation& each : visit.log) {
        each.key = shiftedKey(each.key, semitones);
        each.inTune = false;
    }
    visit.held.reset();
    followRecordings(visit);
    judgeStringsAnew(visit);
}

} // namespace

void shiftKeys(Visit& visit, Compass compass, int semitones) {
    visit.recordings = shiftedRecordings(visit, compass, semitones);
    shiftLog(visit, semitones);
}

void shiftHeardKeys(Visit& visit, Compass compass, int semitones) {
    visit.recordings = shiftedRecordings(visit, &Recording::isOwn, compass, semitones);
    shiftLog(visit, semitones);
}

bool shiftRecordings(Visit& visit, const QList<Recording>& recordings, Compass compass, int semitones) {
    const auto isMeant = [&](const Recording& present) {
        return std::ranges::any_of(recordings, [&](const Recording& each) {
            return each.id == present.id && each.key == present.key;
        });
    };
    if (std::ranges::none_of(std::as_const(visit.recordings), isMeant)) {
        return false;
    }
    visit.recordings = shiftedRecordings(visit, isMeant, compass, semitones);
    followRecordings(visit);
    judgeStringsAnew(visit);
    return true;
}

std::optional<int> renamingFor(const Visit& visit, Compass compass) {
    const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(visit));
    if (!pitch || visit.tuningHasBegun() || !std::ranges::all_of(visit.recordings, &Recording::namedBySound)) {
        return std::nullopt;
    }
    const auto semitones =
        static_cast<int>(std::lround(interval(visit.tuning().settings.a4, *pitch).value / 100));
    const bool same =
        semitones == 0 && std::ranges::equal(shiftedRecordings(visit, compass, 0), visit.recordings, {},
                                             &Recording::key, &Recording::key);
    return same ? std::nullopt : std::optional(semitones);
}

} // namespace railsback
