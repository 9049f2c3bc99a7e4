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

/// The takes must share their when(), so that the piano stood at one pitch for all of them.
void shiftTogether(const std::vector<Take*>& takes, Compass compass, int semitones) {
    std::vector<Hertz> pitches;
    std::vector<Cents> offsets;
    for (const Take* take : takes) {
        pitches.push_back(take->note.measurement.firstPartial);
        offsets.push_back(offsetFromUsual(take->key + semitones, pitches.back()));
    }
    const KeyNaming naming = nameKeys(pitches, compass, median(offsets));
    for (std::size_t i = 0; i < takes.size(); ++i) {
        Take& take = *takes[i];
        const Key plain = shiftedKey(take.key, semitones);
        take.key = take.namedBySound && compass.contains(naming.keys[i]) ? naming.keys[i] : plain;
        take.namedBySound = false;
    }
}

} // namespace

QList<Take> shiftedTakes(QList<Take> takes, Compass compass, int semitones) {
    std::map<Take::When, std::vector<Take*>> byTime;
    for (Take& take : takes) {
        byTime[take.when()].push_back(&take);
    }
    for (const auto& [when, together] : byTime) {
        shiftTogether(together, compass, semitones);
    }
    return takes;
}

void shiftKeys(Session& session, Compass compass, int semitones) {
    const auto shift = [semitones](SharedPitches& pitches) {
        pitches = SharedPitches(shiftedPitches(pitches.toStdMap(), semitones));
    };
    session.takes = shiftedTakes(session.takes, compass, semitones);
    shift(session.readAsFound);
    shift(session.heardSinceTuning);
    for (Pass& pass : session.passes) {
        pass.readings = shiftedPitches(pass.readings, semitones);
        pass.lastInTune.clear();
    }
    session.held.reset();
    session.outdateTunings();
}

std::optional<int> renamingFor(const Session& session, Compass compass) {
    const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(session));
    if (!pitch || session.pinsTurned() || !std::ranges::all_of(session.takes, &Take::namedBySound)) {
        return std::nullopt;
    }
    const auto semitones =
        static_cast<int>(std::lround(interval(session.tuning().settings.a4, *pitch).value / 100));
    const bool same = semitones == 0 && std::ranges::equal(shiftedTakes(session.takes, compass, 0),
                                                           session.takes, {}, &Take::key, &Take::key);
    return same ? std::nullopt : std::optional(semitones);
}

bool mayBeNamedASemitoneLow(const Session& session) {
    if (session.pinsTurned() || passKindOf(session) != Pass::Kind::Check ||
        !std::ranges::all_of(session.takes, &Take::namedBySound)) {
        return false;
    }
    const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(session));
    const Cents above = pitch ? interval(session.tuning().settings.a4, *pitch) : Cents{};
    // Further up, it is the concert pitch that has been changed, and renamingFor() applies.
    return above > seldomSharperThan && above < Cents{50};
}

} // namespace railsback
