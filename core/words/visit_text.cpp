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

/// How far the piano as a whole was moved; empty if it stayed within a fine tuning.
std::optional<Cents> pitchChangeOf(const VisitSummary& visit) {
    const Cents change =
        visit.found ? interval(*visit.found, visit.left.value_or(visit.concertPitch)) : Cents{};
    return visit.tuned && abs(change) > roughPassFrom ? std::optional(change) : std::nullopt;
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

QString VisitText::of(const PitchAdvice& advice) {
    if (!advice.flatness) {
        return tr("No key has been heard yet. Play a few before you turn a tuning pin.");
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
               tr("It needs two rough passes before the fine one. The first has no overpull; record the keys "
                  "again after it.");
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

QString VisitText::nameOfPass(const QList<Pass>& passes, qsizetype index) {
    const Pass::Kind kind = passes[index].kind;
    const auto number = std::ranges::count(passes.first(index + 1), kind, &Pass::kind);
    return number > 1 ? of(kind) + ' ' + QString::number(number) : of(kind);
}

QString VisitText::foundAndDone(const VisitSummary& visit) {
    QString found = tr("The piano's pitch was not measured beforehand");
    if (visit.found) {
        const Cents below = interval(*visit.found, visit.concertPitch);
        const QString basis = visit.keysFound == 1 ? tr("on the one key that was measured") : tr("on average");
        found = std::lround(below.value) == 0
                    ? tr("The piano was found at %1 %2").arg(measuredPitch(*visit.found), basis)
                    : tr("The piano was found %1 %2 (100 cents make a semitone), as if tuned to %3")
                          .arg(flatness(below), basis, measuredPitch(*visit.found));
    }
    if (!visit.tuned) {
        return visit.found ? tr("%1.").arg(found) : tr("No key's pitch was measured at this visit.");
    }
    if (visit.roughPasses == 0 && 2 * std::ssize(visit.leftOff) > visit.keysRead) {
        return tr("%1, and some of its keys were tuned.").arg(found);
    }
    const std::optional<Cents> change = pitchChangeOf(visit);
    if (!change && visit.roughPasses == 0) {
        return tr("%1, and it was fine-tuned.").arg(found);
    }
    const QString moved = !change             ? tr("brought to pitch")
                          : *change > Cents{} ? tr("raised to pitch")
                                              : tr("lowered to pitch");
    return (visit.roughPasses == 0 ? tr("%1, and it was %2 and tuned.")
            : visit.fineTuned      ? tr("%1, and it was %2 and then fine-tuned.")
                                   : tr("%1, and it was %2, but not yet fine-tuned."))
        .arg(found, moved);
}

QString VisitText::howLeft(const VisitSummary& visit) {
    if (!visit.left) {
        return visit.tuned ? tr("The target pitch was %1.")
                                 .arg(concertPitch(visit.concertPitch) + againstTheStandard(visit))
                           : QString();
    }
    const qsizetype good = visit.keysRead - std::ssize(visit.leftOff);
    const QString keys = visit.keysRead == 1     ? (good == 1 ? tr("the one key that was checked is in tune")
                                                              : tr("the one key that was checked is not in tune"))
                         : visit.leftOff.empty() ? tr("all %1 keys that were checked are in tune").arg(good)
                                                 : tr("of the %1 keys that were checked, %2 in tune")
                                                       .arg(visit.keysRead)
                                                       .arg(good == 0   ? tr("none is")
                                                            : good == 1 ? tr("one is")
                                                                        : tr("%1 are").arg(good));
    return visit.tuned ? tr("It was left at %1, and %2.")
                             .arg(measuredPitch(*visit.left) + againstTheStandard(visit), keys)
                       : tr("Its pitch was not changed, and %1.").arg(keys);
}

QString VisitText::whatToWatch(const VisitSummary& visit) {
    QString advice;
    if (!visit.tuned) {
        advice =
            !visit.found ? tr("The chart gives the targets for %1").arg(concertPitch(visit.concertPitch))
            : visit.plan == PitchAdvice::Plan::FineTuning
                ? tr("It is near enough to %1 to be tuned in one pass").arg(concertPitch(visit.concertPitch))
                : tr("It needs to be brought to %1 before a fine tuning will hold")
                      .arg(concertPitch(visit.concertPitch));
    } else if (pitchChangeOf(visit) || visit.roughPasses > 0) {
        advice =
            tr("After such a change of pitch it will settle, and should be tuned again within a few months");
    } else {
        advice = tr("It should be tuned again within a year");
    }
    if (!visit.slipped.empty()) {
        return tr("%1; watch %2, which had slipped.").arg(advice, listOf(visit.slipped));
    }
    if (visit.tuned && !visit.leftOff.empty()) {
        return tr("%1. Still out of tune: %2.")
            .arg(advice, visit.leftOff.size() > mostKeysNamed
                             ? tr("%1, among others").arg(listOf(visit.leftOff))
                             : listOf(visit.leftOff));
    }
    return tr("%1.").arg(advice);
}

QString VisitText::forTheOwner(const VisitSummary& visit) {
    return QStringList{foundAndDone(visit), howLeft(visit), whatToWatch(visit)}.join(' ').simplified();
}

QString VisitText::lastVisitOf(const Project& project) {
    QDate tuned;
    QDate heard;
    for (const Visit& visit : project.visits) {
        tuned = visit.pinsTurned() ? std::max(tuned, visit.date) : tuned;
        heard = hasHeardKeys(visit) ? std::max(heard, visit.date) : heard;
    }
    const auto dated = [](QDate date) {
        const qint64 days = date.daysTo(QDate::currentDate());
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
