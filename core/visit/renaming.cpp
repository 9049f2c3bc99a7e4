#include "core/visit/renaming.h"

#include "core/base/statistics.h"
#include "core/recognise/key_naming.h"
#include "core/visit/passes.h"
#include "core/visit/pitches.h"

namespace railsback {

namespace {

Key shiftedKey(Key key, int semitones) {
    return std::clamp(key + semitones, keys::C0, keys::B8);
}

Readings shiftedPitches(const Readings& pitches, int semitones) {
    Readings shifted;
    for (const auto& [key, pitch] : pitches) {
        shifted[shiftedKey(key, semitones)] = pitch;
    }
    return shifted;
}

/// The recordings must share their when(), so that the piano stood at one pitch for all of them.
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

} // namespace

QList<Recording> shiftedRecordings(QList<Recording> recordings, Compass compass, int semitones) {
    std::map<Recording::When, std::vector<Recording*>> byTime;
    for (Recording& recording : recordings) {
        byTime[recording.when()].push_back(&recording);
    }
    for (const auto& [when, together] : byTime) {
        shiftTogether(together, compass, semitones);
    }
    return recordings;
}

void shiftKeys(Visit& visit, Compass compass, int semitones) {
    const auto shift = [semitones](SharedPitches& pitches) {
        pitches = SharedPitches(shiftedPitches(pitches.toStdMap(), semitones));
    };
    visit.recordings = shiftedRecordings(visit.recordings, compass, semitones);
    shift(visit.readAsFound);
    shift(visit.heardSinceTuning);
    for (Pass& pass : visit.passes) {
        pass.readings = shiftedPitches(pass.readings, semitones);
        pass.lastInTune.clear();
    }
    visit.held.reset();
    visit.outdateTunings();
}

std::optional<int> renamingFor(const Visit& visit, Compass compass) {
    const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(visit));
    if (!pitch || visit.pinsTurned() || !std::ranges::all_of(visit.recordings, &Recording::namedBySound)) {
        return std::nullopt;
    }
    const auto semitones =
        static_cast<int>(std::lround(interval(visit.tuning().settings.a4, *pitch).value / 100));
    const bool same =
        semitones == 0 && std::ranges::equal(shiftedRecordings(visit.recordings, compass, 0), visit.recordings,
                                             {}, &Recording::key, &Recording::key);
    return same ? std::nullopt : std::optional(semitones);
}

bool mayBeNamedASemitoneLow(const Visit& visit) {
    if (visit.pinsTurned() || passKindOf(visit) != Pass::Kind::Check ||
        !std::ranges::all_of(visit.recordings, &Recording::namedBySound)) {
        return false;
    }
    const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(visit));
    const Cents above = pitch ? interval(visit.tuning().settings.a4, *pitch) : Cents{};
    // Further up, it is the concert pitch that has been changed, and renamingFor() applies.
    return above > seldomSharperThan && above < Cents{50};
}

} // namespace railsback
