#include "core/words/visit_text.h"

#include "core/visit/visits.h"
#include "core/words/file_names.h"
#include "core/words/note_names.h"

#include <QLocale>

namespace railsback {

namespace {

/// The owner is told of no more keys than these by name.
constexpr std::size_t mostKeysNamed = 4;
/// In characters. It leaves room for a date within what asFileName() allows.
constexpr qsizetype longestName = 60;
/// A piano is called fine-tuned once a fine pass has done this share of its keys. Tuners often set the
/// outer octaves by ear.
constexpr double shareOfAWholeTuning = 2.0 / 3;
/// Work on less than an octave of keys is a repair: it is no fine tuning, and unsettles nothing.
constexpr int fewestKeysOfAWholeJob = 12;

QString listOf(std::vector<Key> keys) {
    keys.resize(std::min(keys.size(), mostKeysNamed));
    std::ranges::sort(keys);
    QStringList names;
    std::ranges::transform(keys, std::back_inserter(names), typesetNameOf);
    return names.size() == 1
               ? names.front()
               : VisitText::tr("%1 and %2").arg(names.first(names.size() - 1).join(", "), names.back());
}

QString measuredPitch(Hertz a4) {
    return VisitText::tr("%1 = %2 Hz").arg(nameOf(keys::A4), QLocale().toString(a4.value, 'f', 1));
}

/// Empty for a piano that was tuned to the standard pitch.
QString againstTheStandard(const VisitSummary& visit) {
    const long cents = std::lround(interval(standardPitch, visit.left.value_or(visit.concertPitch)).value);
    return visit.concertPitch == standardPitch || std::abs(cents) < 2
               ? QString()
               : (cents < 0 ? VisitText::tr(", %1 cents under the standard 440 Hz")
                            : VisitText::tr(", %1 cents above the standard 440 Hz"))
                     .arg(std::abs(cents));
}

} // namespace

QString VisitText::concertPitch(Hertz a4) {
    return tr("%1 = %2 Hz").arg(nameOf(keys::A4), QLocale().toString(a4.value, 'g', 6));
}

QString VisitText::flatness(Cents below) {
    const long size = std::lround(abs(below).value);
    if (size <= 1) {
        return size == 0 ? tr("at pitch") : below > Cents{} ? tr("1 cent flat") : tr("1 cent sharp");
    }
    return (below > Cents{} ? tr("%1 cents flat") : tr("%1 cents sharp")).arg(size);
}

QString VisitText::renamedByStrings(int semitones) {
    return semitones > 0
               ? tr("By this piano's stored strings it is far flat, and its keys were being named too low. "
                    "They have been named anew.")
               : tr("By this piano's stored strings its keys were being named too high. They have been "
                    "named anew.");
}

QString VisitText::eitherFlatness(Cents below) {
    return tr("%1 or, if each key is named one too low, %2").arg(flatness(below), flatness(below + Cents{100}));
}

QString VisitText::of(const OverpullLesson& lesson) {
    const OverpullRules& rules = lesson.rules;
    const auto percent = [](double value) { return QString::number(std::lround(value)); };
    const QString fit =
        lesson.isOfLowering
            ? tr("An overshoot of %1 % would suit this piano.").arg(percent(rules.loweringPercent))
            : tr("This piano needs an overpull of %1 % on wound strings, %2 % on plain wire and %3 % "
                 "in the high treble.")
                  .arg(percent(rules.woundPercent), percent(rules.plainPercent), percent(rules.treblePercent));
    return tr("%1 keys that were pulled earlier have since moved back by about %2 cents, where %3 were "
              "expected.")
               .arg(lesson.keys)
               .arg(std::lround(lesson.fall.value))
               .arg(std::lround(lesson.expectedFall.value)) +
           ' ' + fit;
}

QString VisitText::of(const PitchAdvice& advice) {
    if (!advice.flatness) {
        return tr("No key has been heard yet. Play a few before you turn a tuning pin.");
    }
    if (advice.semitoneOpen) {
        return tr("The piano is either %1.").arg(eitherFlatness(*advice.flatness)) +
               (*advice.flatness > roughPassFrom && !advice.tooFewKeys
                    ? ' ' + tr("It needs a rough pass either way.")
                    : QString());
    }
    if (advice.tooFewKeys) {
        return tr("So far the piano is %1. Play a few more keys before you turn a tuning pin.")
            .arg(flatness(*advice.flatness));
    }
    const bool onlyInParts =
        advice.plan != PitchAdvice::Plan::FineTuning && abs(*advice.flatness) <= roughPassFrom;
    const QString state =
        (onlyInParts ? tr("The piano is %1 in the middle, but was far off elsewhere when last heard.")
                     : tr("The piano is %1."))
            .arg(flatness(*advice.flatness));
    switch (advice.plan) {
    case PitchAdvice::Plan::TwoRoughPasses:
        return state + ' ' +
               (advice.hasOverpull
                    ? tr("It needs two rough passes before the fine one.")
                    : tr("It needs two rough passes before the fine one. The first has no overpull."));
    case PitchAdvice::Plan::RoughPass:
        return state + ' ' + tr("It needs a rough pass before the fine one.");
    case PitchAdvice::Plan::FineTuning:
        break;
    }
    return state + ' ' + tr("It needs no rough pass.");
}

QString VisitText::of(const Drift& drift) {
    return (drift.by < Cents{} ? tr("%1 keys that were in tune have all drifted about %2 cents flat.")
                               : tr("%1 keys that were in tune have all drifted about %2 cents sharp."))
               .arg(drift.keys.size())
               .arg(QLocale().toString(abs(drift.by).value, 'f', 1)) +
           ' ' +
           tr("The usual causes are a change of temperature, or a piano that settles after a pitch raise.");
}

QString VisitText::of(Pass::Kind kind) {
    return kind == Pass::Kind::Check   ? tr("First check")
           : kind == Pass::Kind::Rough ? tr("Rough pass")
                                       : tr("Fine pass");
}

QString VisitText::nameOfPass(const QList<Pass::Kind>& passes, qsizetype index) {
    const Pass::Kind kind = passes[index];
    const auto number = std::ranges::count(passes.first(index + 1), kind);
    return number > 1 ? of(kind) + ' ' + QString::number(number) : of(kind);
}

QString VisitText::foundAndDone(const VisitSummary& visit) {
    QString found = tr("The piano's pitch was not measured beforehand");
    if (visit.found) {
        const Cents below = interval(*visit.found, visit.concertPitch);
        const QString basis =
            visit.keysFound == 1 ? tr("on one key") : tr("on average over %1 keys").arg(visit.keysFound);
        found = visit.semitoneOpen ? tr("The piano was found either %1, %2").arg(eitherFlatness(below), basis)
                : std::lround(below.value) == 0
                    ? tr("The piano was found at %1 %2").arg(measuredPitch(*visit.found), basis)
                    : tr("The piano was found %1 %2 (100 cents make a semitone), as if tuned to %3")
                          .arg(flatness(below), basis, measuredPitch(*visit.found));
    }
    if (visit.keysTuned == 0) {
        return visit.found ? tr("%1.").arg(found) : tr("No key's pitch as found is known for this visit.");
    }
    return tr("%1, and %2.").arg(found, workDone(visit));
}

QString VisitText::workDone(const VisitSummary& visit) {
    const auto keysWere = [&](int count) {
        return count == visit.keyCount ? tr("all %1 keys were").arg(count)
               : count == 1            ? tr("one of its %1 keys was").arg(visit.keyCount)
                                       : tr("%1 of its %2 keys were").arg(count).arg(visit.keyCount);
    };
    const bool isFineTuned = visit.keysFineAndDone >= shareOfAWholeTuning * visit.keyCount &&
                             visit.keysFineTuned >= fewestKeysOfAWholeJob;
    const QString moved = visit.pitchChange ? (*visit.pitchChange > Cents{} ? tr("%1 raised to pitch")
                                                                            : tr("%1 lowered to pitch"))
                                                  .arg(keysWere(visit.keysBroughtToPitch))
                                            : tr("%1 tuned").arg(keysWere(visit.keysTuned));
    if (!visit.pulledRoughly) {
        return isFineTuned ? tr("it was fine-tuned: %1").arg(moved) : moved;
    }
    if (isFineTuned) {
        return tr("%1 and then fine-tuned, in a pass over %2 keys").arg(moved).arg(visit.keysFineAndDone);
    }
    if (visit.keysFineTuned == 0) {
        return tr("%1 in a rough pass, and none in a fine one").arg(moved);
    }
    return visit.keysFineTuned == 1
               ? tr("%1 in a rough pass, and one was then tuned finely").arg(moved)
               : tr("%1 in a rough pass, and %2 were then tuned finely").arg(moved).arg(visit.keysFineTuned);
}

QString VisitText::howLeft(const VisitSummary& visit) {
    const int good = visit.keysInTune;
    const QString keys =
        visit.keysChecked == 1      ? (good == 1 ? tr("the one key that was checked is in tune")
                                                 : tr("the one key that was checked is not in tune"))
        : good == visit.keysChecked ? (good == 2 ? tr("both keys that were checked are in tune")
                                                 : tr("all %1 keys that were checked are in tune").arg(good))
                                    : tr("of the %1 keys that were checked, %2 in tune when last heard")
                                          .arg(visit.keysChecked)
                                          .arg(good == 0   ? tr("none was")
                                               : good == 1 ? tr("one was")
                                                           : tr("%1 were").arg(good));
    if (visit.keysTuned == 0) {
        return visit.keysChecked > 0 ? tr("No key was heard being tuned, and %1.").arg(keys) : QString();
    }
    if (!visit.left) {
        return tr("The target pitch was %1.").arg(concertPitch(visit.concertPitch) + againstTheStandard(visit));
    }
    return (visit.keysRead == visit.keysChecked && visit.keysRead >= fewestKeysOfAWholeJob
                ? tr("It was left at %1, and %2.")
            : visit.keysRead == 1 ? tr("The one key that was read while tuning was left at %1; %2.")
                                  : tr("The %3 keys that were read while tuning were left at %1; %2.")
                                        .replace("%3", QString::number(visit.keysRead)))
        .arg(measuredPitch(*visit.left) + againstTheStandard(visit), keys);
}

QString VisitText::whatToWatch(const VisitSummary& visit) {
    const QString pitch = concertPitch(visit.concertPitch);
    QString advice;
    if (visit.semitoneOpen) {
        advice = tr("One key has to be checked by name before a tuning pin is turned");
    } else if (visit.plan != PitchAdvice::Plan::FineTuning) {
        advice = (visit.keysTuned == 0 ? tr("It needs to be brought to %1 before a fine tuning will hold")
                                       : tr("The rest of it, as last heard, has still to be brought to %1"))
                     .arg(pitch);
    } else if (visit.keysTuned == 0) {
        advice = (visit.found ? tr("It is near enough to %1 to be tuned in one pass")
                              : tr("The chart gives the targets for %1"))
                     .arg(pitch);
    } else if ((visit.pitchChange && visit.keysBroughtToPitch >= fewestKeysOfAWholeJob) ||
               visit.pulledRoughly) {
        advice =
            tr("After such a change of pitch it will settle, and should be tuned again within a few months");
    } else {
        advice = tr("It should be tuned again within a year");
    }
    if (!visit.slipped.empty()) {
        return tr("%1; watch %2, which had slipped.").arg(advice, listOf(visit.slipped));
    }
    if (visit.keysTuned > 0 && !visit.leftOff.empty()) {
        return tr("%1. Still out of tune: %2.")
            .arg(advice, visit.leftOff.size() > mostKeysNamed
                             ? tr("%1, among others").arg(listOf(visit.leftOff))
                             : listOf(visit.leftOff));
    }
    return tr("%1.").arg(advice);
}

QString VisitText::forTheOwner(const VisitSummary& visit) {
    return QStringList{visit.seemsAnotherPiano ? anotherPiano() : QString(), foundAndDone(visit),
                       howLeft(visit), whatToWatch(visit)}
        .join(' ')
        .simplified();
}

QString VisitText::keysMeasured(const Scale& scale) {
    const auto heard = std::ranges::count_if(scale.keys, [](const ScaleKey& key) {
        return key.found || (key.measurement && !key.measurement->earlier);
    });
    return tr("%1 of %2 keys measured").arg(heard).arg(scale.compass().size());
}

QString VisitText::keysKnownBefore(const Scale& scale) {
    const auto earlier = std::ranges::count_if(scale.keys, [](const ScaleKey& key) {
        return !key.found && key.measurement && key.measurement->earlier;
    });
    return earlier > 0 ? tr(", and %1 known from before").arg(earlier) : QString();
}

QString VisitText::anotherPiano() {
    return tr("The strings heard at this visit seem to be another piano's: their inharmonicity is not this "
              "one's. They are kept out of its curve.");
}

QString VisitText::lastVisitOf(const Project& project, QDate today) {
    QDate tuned;
    QDate heard;
    for (const Visit& visit : project.visits) {
        tuned = visit.wasTuned() ? std::max(tuned, visit.date) : tuned;
        heard = visit.hasHeardKeys() ? std::max(heard, visit.date) : heard;
    }
    const auto dated = [today](QDate date) {
        const qint64 days = date.daysTo(today);
        const QString ago = days == 0 ? tr("today") : days == 1 ? tr("yesterday") : tr("%1 days ago").arg(days);
        return date.toString(Qt::ISODate) + (days >= 0 ? ", " + ago : QString());
    };
    if (!heard.isValid()) {
        return tr("Not recorded yet");
    }
    if (!tuned.isValid()) {
        return tr("Recorded %1, not tuned").arg(dated(heard));
    }
    return heard > tuned ? tr("Checked %1; last tuned %2").arg(dated(heard), tuned.toString(Qt::ISODate))
                         : tr("Last tuned %1").arg(dated(tuned));
}

QString VisitText::fileNameOf(const Instrument& instrument) {
    QStringList parts{instrument.owner.simplified().left(longestName / 2), instrument.title()};
    parts.removeAll(QString());
    return asFileName(parts.join(" - ")).left(longestName).trimmed();
}

QString VisitText::reportNameOf(const Project& project) {
    return fileNameOf(project.instrument) + " - " + project.visit().date.toString(Qt::ISODate);
}

} // namespace railsback
