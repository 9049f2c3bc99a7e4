#pragma once

#include "core/visit/overpull_lesson.h"
#include "core/visit/summary.h"

#include <QCoreApplication>

namespace railsback {

/// A visit and its passes in words.
class VisitText {
    Q_DECLARE_TR_FUNCTIONS(VisitText)

public:
    /// Such as "A4 = 440 Hz".
    [[nodiscard]] static QString concertPitch(Hertz a4);
    /// Such as "15 cents flat", or "at pitch".
    [[nodiscard]] static QString flatness(Cents below);
    /// How far off pitch the piano is, and which passes it needs.
    [[nodiscard]] static QString of(const PitchAdvice& advice);
    [[nodiscard]] static QString of(const Drift& drift);
    [[nodiscard]] static QString of(const OverpullLesson& lesson);
    [[nodiscard]] static QString renamedByStrings(int semitones);
    /// Both readings of a piano whose semitone is open, to follow "either".
    [[nodiscard]] static QString eitherFlatness(Cents below);
    /// Such as "Rough pass" or "Fine pass 2", for the pass at that index.
    [[nodiscard]] static QString nameOfPass(const QList<Pass::Kind>& passes, qsizetype index);
    [[nodiscard]] static QString of(Pass::Kind kind);
    /// Two or three sentences for the piano's owner.
    [[nodiscard]] static QString forTheOwner(const VisitSummary& visit);

    /// Such as "Last tuned 2026-03-01, 17 days ago".
    [[nodiscard]] static QString lastVisitOf(const Project& project, QDate today);
    /// Such as "8 of 88 keys measured": at this visit itself.
    [[nodiscard]] static QString keysMeasured(const Scale& scale);
    /// What may follow that: the keys that only earlier visits measured. Empty if there are none.
    [[nodiscard]] static QString keysKnownBefore(const Scale& scale);
    /// Says that the visit's strings are doubted, and what follows from that.
    [[nodiscard]] static QString anotherPiano();
    /// The owner, the make and the model, as far as they are known.
    [[nodiscard]] static QString fileNameOf(const Instrument& instrument);
    /// The same with the date of the current visit.
    [[nodiscard]] static QString reportNameOf(const Project& project);

private:
    [[nodiscard]] static QString foundAndDone(const VisitSummary& visit);
    [[nodiscard]] static QString workDone(const VisitSummary& visit);
    [[nodiscard]] static QString howLeft(const VisitSummary& visit);
    [[nodiscard]] static QString whatToWatch(const VisitSummary& visit);
};

} // namespace railsback
