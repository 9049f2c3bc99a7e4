#include "core/words/music_text.h"

#include "core/visit/music_visits.h"
#include "core/visit/semitone.h"
#include "core/words/note_names.h"
#include "core/words/stretch_text.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"

#include <QLocale>

namespace railsback {

namespace {

constexpr std::size_t mostStrayKeysNamed = 20;
/// Two good tuners' curves differ by this much, and so may a median of a few keys from music.
constexpr Cents sameStretchWithin{2.5};
constexpr Cents heldItsPitchWithin{1};

} // namespace

QString MusicText::pitchOf(const MusicSummary& music) {
    const Cents below = interval(music.pitch, music.concertPitch);
    const QString pitch = tr("%1 = %2 Hz").arg(nameOf(keys::A4), QLocale().toString(music.pitch.value, 'f', 1));
    if (music.semitoneOpen) {
        return tr("On average the piano is either %1 (%2) or %3 (%4 Hz). Music sounds the same a semitone "
                  "lower, "
                  "so only a key that is known by name can tell which.")
                   .arg(VisitText::flatness(below), pitch, VisitText::flatness(below + Cents{100}),
                        QLocale().toString(transposed(music.pitch, Cents{-100}).value, 'f', 1)) +
               (below > roughPassFrom ? ' ' + tr("It needs a pitch raise either way.") : QString());
    }
    const QString stands =
        std::lround(below.value) == 0
            ? tr("On average the piano is at pitch, with %1.").arg(pitch)
            : tr("On average the piano is %1, as if tuned to %2 instead of %3 Hz.")
                  .arg(VisitText::flatness(below), pitch, QLocale().toString(music.concertPitch.value, 'g', 6));
    const QString need =
        music.plan == PitchAdvice::Plan::FineTuning
            ? tr("It needs no pitch raise: an ordinary tuning is enough.")
        : abs(below) <= roughPassFrom ? tr("Its middle is near pitch, but the rest is so far off that it needs "
                                           "a rough pass before a fine tuning.")
        : below < Cents{} ? tr("It needs no pitch raise, but has to be lowered before a fine tuning will hold.")
        : music.plan == PitchAdvice::Plan::TwoRoughPasses
            ? tr("It needs a large pitch raise, in two rough passes, before a fine tuning will hold.")
            : tr("It needs a pitch raise (a first, rough tuning) before a fine tuning will hold.");
    return stands + ' ' + need;
}

QString MusicText::listOf(const std::vector<StrayKey>& keys) {
    QStringList entries;
    for (const StrayKey& each : std::span(keys).first(std::min(keys.size(), mostStrayKeysNamed))) {
        entries << (each.by > Cents{} ? tr("%1 (%2 sharper)") : tr("%1 (%2 flatter)"))
                       .arg(nameOf(each.key), Text::wholeCents(each.by));
    }
    if (keys.size() > mostStrayKeysNamed) {
        entries << tr("and %1 more").arg(keys.size() - mostStrayKeysNamed);
    }
    return entries.join(", ");
}

QString MusicText::stretchOf(const MusicSummary& music) {
    if (!music.bass && !music.treble) {
        return tr("Too little of the keyboard was heard to compare its stretch with the planned one.");
    }
    const auto describe = [](const QString& end, const std::optional<Cents>& offset) {
        return !offset                             ? tr("too little of the %1 was heard").arg(end)
               : abs(*offset) <= sameStretchWithin ? tr("the %1 is right").arg(end)
               : *offset > Cents{} ? tr("the %1 is %2 too high").arg(end, Text::wholeCents(*offset))
                                   : tr("the %1 is %2 too low").arg(end, Text::wholeCents(*offset));
    };
    // Positive where that end is stretched further than planned.
    const auto beyond = [](const std::optional<Cents>& offset) {
        return offset && abs(*offset) > sameStretchWithin ? offset->value : 0;
    };
    const double low = -beyond(music.bass);
    const double high = beyond(music.treble);
    if (music.bass && music.treble && low == 0 && high == 0) {
        return tr("The stretch is as planned, in the bass and in the treble.");
    }
    const QString verdict =
        low == 0 && high == 0 ? tr("The stretch is as planned")
        : low * high < 0      ? tr("One end of the keyboard is stretched more than planned, and the other less")
        : low + high > 0      ? tr("The piano is stretched more than its planned tuning")
                              : tr("The piano is stretched less than its planned tuning");
    return tr("%1: compared with the middle keys, %2, and %3.")
        .arg(verdict, describe(tr("bass"), music.bass), describe(tr("treble"), music.treble));
}

QString MusicText::driftOf(const DriftSinceVisit& drift) {
    const QString date = drift.date.toString(Qt::ISODate);
    if (drift.seemsAnotherPiano) {
        return tr("Its strings do not measure like those heard on %1. It may be another piano, or its keys may "
                  "be named a semitone off, so no drift is given.")
            .arg(date);
    }
    const QString since =
        (drift.tuned ? tr("Since it was tuned on %1") : tr("Since the visit on %1")).arg(date);
    const QString moved = abs(drift.overall) < heldItsPitchWithin ? tr("%1 it has held its pitch.").arg(since)
                          : drift.overall < Cents{}
                              ? tr("%1 it has drifted %2 flat.").arg(since, Text::wholeCents(drift.overall))
                              : tr("%1 it has drifted %2 sharp.").arg(since, Text::wholeCents(drift.overall));
    return drift.slipped.empty()
               ? moved
               : tr("%1 Keys that moved differently from the rest: %2.").arg(moved, listOf(drift.slipped));
}

QStringList MusicText::findingsOf(const MusicSummary& music) {
    QStringList findings{
        music.standingOut.empty()
            ? tr("No key that was heard stands out clearly from its neighbours.")
            : tr("Keys that stand out from their neighbours: %1.").arg(listOf(music.standingOut)),
        stretchOf(music)};
    if (music.drift) {
        findings << driftOf(*music.drift);
    }
    return findings;
}

QString MusicText::basisOf(const MusicSummary& music) {
    const QString heard =
        tr("Keys measured from music: %1, from %2 notes in all.").arg(music.musicKeys).arg(music.blows);
    return music.singleKeys == 0
               ? heard
               : tr("%1 Keys measured from single notes: %2.").arg(heard).arg(music.singleKeys);
}

QString MusicText::unheardIn(const MusicSummary& music) {
    QStringList names;
    for (const HeardRegister& each : music.registers) {
        if (!each.fromTargets) {
            names << tr("%1 (%2 to %3)")
                         .arg(StretchText::of(each.where).toLower(), nameOf(each.keys.lowest),
                              nameOf(each.keys.highest));
        }
    }
    const bool isEstimated = std::ranges::any_of(
        music.registers, [](const HeardRegister& each) { return !each.fromTargets && !each.stringsKnown; });
    return names.isEmpty()
               ? QString()
               : tr("Not yet heard, or hardly: %1.").arg(names.join(", ")) +
                     (isEstimated ? ' ' + tr("In those registers the curve is an estimate.") : QString());
}

QStringList MusicText::doubtsAbout(const MusicSummary& music) {
    QStringList doubts;
    if (music.semitoneOpen && interval(music.concertPitch, music.pitch) > seldomSharperThan) {
        doubts << tr(
            "A piano is seldom so sharp, so it is more likely the flat one, and every key is then named a "
            "semitone too low.");
    }
    if (music.seemsElectronic) {
        doubts << tr("This is probably an electronic piano: groups of neighbouring keys have the same "
                     "inharmonicity, as when one recorded note serves for several keys.");
    }
    if (music.hasOtherInstrument) {
        doubts << tr(
            "Another instrument or a voice was heard too. Only the most certain keys were kept, so a key that "
            "has slipped may be missing. A guitar's low notes can be mistaken for the piano's.");
    }
    return doubts;
}

QString MusicText::limits() {
    return tr("Music cannot show a bad unison (the strings of one key disagreeing). The tuner should check one "
              "key before turning a tuning pin.");
}

QString MusicText::whatIsKept() {
    return tr("Only the measurements of each key are kept. The sound of the music is not saved.");
}

QString MusicText::beganAVisit() {
    return tr("The music is kept as a visit of its own, because at the last visit the piano was tuned, or "
              "stood at another pitch.");
}

QStringList MusicText::warningsOnAdding(const Visit& visit, const QList<Recording>& recordings) {
    if (!isMostlyOutranked(visit, recordings)) {
        return {};
    }
    QStringList warnings{tr("Most keys of the music were also played alone in this visit. The measurements of "
                            "the single notes are used.")};
    if (const std::optional<Cents> apart = disagreementOf(visit, recordings)) {
        warnings << tr("Compared with the single notes the music is %1, so it may be from another piano or "
                       "another day.")
                        .arg(VisitText::flatness(-*apart));
    }
    return warnings;
}

QString MusicText::of(MusicRefusal refusal) {
    switch (refusal) {
    case MusicRefusal::NoInharmonicity:
        return tr("its notes have no inharmonicity, so it is probably an electronic piano, or no piano at all");
    case MusicRefusal::LightlyStrung:
        return tr("its notes have far less inharmonicity than a piano's, as those of a band, a guitar or an "
                  "electronic piano have. For a harpsichord or a fortepiano, set the kind of instrument first");
    case MusicRefusal::UnsteadyPitch:
        return tr("the pitch of its notes wavers, so it comes from a worn tape or record, or is not a piano");
    case MusicRefusal::TooShort:
        return tr("it is too short to measure a piano in. Record a minute or more of the piano alone");
    case MusicRefusal::TooFewClearKeys:
        return tr("too few of its keys sound clearly. Record a louder piece that uses more keys, with the "
                  "microphone nearer the piano");
    case MusicRefusal::NoPiano:
        break;
    }
    return tr("no piano could be measured in it. Record the piano alone, with the microphone near it");
}

} // namespace railsback
