#include "core/visit/admission.h"

#include "core/base/statistics.h"
#include "core/music/typical_piano.h"
#include "core/recognise/key_naming.h"
#include "core/visit/pitches.h"

namespace railsback {

namespace {

/// A note this close to another key's take is taken to be that key.
constexpr Cents samePitchWithin{40};
/// With this many takes, the names that the sound gave them can be trusted.
constexpr qsizetype takesThatSettleNames = 8;
/// A key that has been raised stands this near its target.
constexpr Cents nearItsTarget{25};
/// An old piano has a key in tune here and there among flat ones. With so many in a row, it has been tuned.
constexpr qsizetype keysThatShowTuning = 3;
/// Beyond these keys pianos stray too far from a typical stretch to be judged by it.
constexpr Compass wellKnownStretch{keys::C4 - 24, keys::C6};

Hertz pitchOf(const Take& take) {
    return take.note.measurement.firstPartial;
}

/// Names the last take together with the others of its time that only their sound has named: a piano has
/// another pitch at each visit, and after tuning. Returns whether any but the last changed.
bool nameBySound(QList<Take>& takes, Compass compass, Hertz concertPitch) {
    const Take::When when = takes.back().when();
    std::vector<Take*> named;
    std::vector<Hertz> pitches;
    std::vector<Cents> known;
    for (Take& take : takes) {
        if (take.when() == when) {
            named.push_back(&take);
            pitches.push_back(pitchOf(take));
            if (!take.namedBySound) {
                known.push_back(offsetFromUsual(take.key, pitches.back()));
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

Hertz usualTargetOf(const Session& session, Key key) {
    return transposed(equalTempered(key, session.tuning().settings.a4), typical::stretch(key.midi));
}

/// Whether `take` and the takes just before it are all of new keys, and stand at their targets among flat ones.
bool endsARunOfTunedKeys(const Session& session, const Take& take) {
    const qsizetype earlier = session.takes.size() - (keysThatShowTuning - 1);
    if (earlier <= 0) {
        return false;
    }
    Session before = session;
    before.takes.resize(earlier);
    const std::map<Key, HeardPitch> found = pitchesFoundAlone(before);
    std::set<Key> seen;
    return std::ranges::all_of(session.takes.sliced(earlier) << take, [&](const Take& each) {
        return each.when() == Take::When::AsFound && each.note.flaw == Flaw::None && !each.isFromMusic() &&
               wellKnownStretch.contains(each.key) && !found.contains(each.key) &&
               seen.insert(each.key).second && seemsTuned(before, each.key, pitchOf(each), [&](Key key) {
                   return usualTargetOf(session, key);
               });
    });
}

/// Whether the take shows its key nearer to pitch than it was found.
bool showsPull(const Session& session, const Take& take) {
    const Key key = take.key;
    const std::map<Key, HeardPitch> found = pitchesFoundAlone(session);
    const Take* before = bestAmong(session.takes, key, {Take::When::AsFound});
    if (take.note.flaw != Flaw::None || !found.contains(key) ||
        (before != nullptr && before->note.flaw != Flaw::None)) {
        return false;
    }
    const Hertz target = usualTargetOf(session, key);
    return abs(interval(target, pitchOf(take))) < nearItsTarget &&
           abs(interval(target, found.at(key).pitch)) < furthestRecognisedPull &&
           wasPulled(key, found.at(key).pitch, pitchOf(take), target);
}

void noteWhereItStands(Session& session, const Take& take) {
    // The keys around it have sagged as much since a rough pass read them.
    session.heardSinceTuning.removeIf([&](const SharedPitches::iterator& each) {
        return std::abs(each.key() - take.key) <= neighbourhood && isLeftRough(session, each.key()) &&
               bestAmong(session.takes, each.key(), {Take::When::SinceTuning}) == nullptr;
    });
    session.heardSinceTuning[take.key] = pitchOf(take);
}

} // namespace

Admission admitTake(Session& session, Compass compass, Take take, Retake retake) {
    const Hertz pitch = pitchOf(take);
    const bool chosen = !take.namedBySound;
    Take atPitch = take;
    atPitch.key = chosen ? take.key : nearestKey(pitch * (standardPitch / session.tuning().settings.a4));
    const bool watching = !session.pinsTurned() && retake == Retake::No;
    const bool endsARun = watching && endsARunOfTunedKeys(session, atPitch);
    const bool showedTuning = endsARun || (watching && showsPull(session, atPitch));
    take.sinceTuning = session.pinsTurned() || showedTuning;
    const auto isOfItsTime = [&](const Take& other) {
        return other.when() == take.when() && !other.isFromMusic();
    };
    const bool namesAreSettled =
        std::ranges::count_if(std::as_const(session.takes), isOfItsTime) > takesThatSettleNames;
    // A note at the very pitch of a neighbour's take, where someone has named that, is the neighbour.
    const auto isNeighbour = [&](const Take& other) {
        return other.key != take.key && isOfItsTime(other) &&
               abs(interval(pitchOf(other), pitch)) < samePitchWithin &&
               (!other.namedBySound || namesAreSettled);
    };
    const bool fitsChoice = chosen && abs(offsetFromUsual(take.key, pitch)) < furthestPitch &&
                            std::ranges::none_of(std::as_const(session.takes), isNeighbour);
    take.key = fitsChoice ? take.key : nearestKey(pitch);
    take.namedBySound = !fitsChoice;

    QList<Take> takes = session.takes;
    takes << take;
    Admission admission{.renamedOthers = nameBySound(takes, compass, session.tuning().settings.a4)};
    take.key = admission.key = takes.back().key;
    const bool outdone =
        take.note.flaw != Flaw::None && bestAmong(takes, take.key, {take.when()})->id != take.id;
    admission.kept =
        chosen == fitsChoice && compass.contains(take.key) && take.note.flaw != Flaw::TwoKeys && !outdone;
    admission.renamedOthers &= admission.kept;
    if (!admission.kept) {
        return admission;
    }
    admission.showedTuning = showedTuning;
    take = takes.back();
    for (qsizetype i = 1; endsARun && i <= keysThatShowTuning; ++i) {
        takes[takes.size() - i].sinceTuning = true;
    }
    if (retake == Retake::Yes && take.note.flaw == Flaw::None) {
        takes.removeIf([&](const Take& old) {
            return old.key == take.key && old.id != take.id &&
                   (!take.sinceTuning || old.when() != Take::When::AsFound);
        });
    }
    session.takes = takes;
    session.outdateTunings();
    if (take.sinceTuning && take.note.isUsable()) {
        noteWhereItStands(session, take);
    }
    return admission;
}

void addTakes(Session& session, QList<Take> takes) {
    // The same piece a second time is no new evidence.
    session.takes.removeIf([&](const Take& old) {
        return old.isFromMusic() && old.when() != Take::When::EarlierVisit && !old.file.isEmpty() &&
               std::ranges::count(std::as_const(takes), old.file, &Take::file) > 0;
    });
    for (Take& take : takes) {
        take.sinceTuning = session.pinsTurned();
        session.takes << take;
        if (take.sinceTuning && take.note.isUsable()) {
            noteWhereItStands(session, take);
        }
    }
    session.outdateTunings();
}

} // namespace railsback
