#include "core/theory/typical_piano.h"
#include "core/visit/admission.h"
#include "core/visit/passes.h"
#include "core/visit/pitches.h"
#include "core/visit/renaming.h"
#include "core/visit/targets.h"
#include "core/visit/visits.h"
#include "core/words/file_names.h"
#include "core/words/note_names.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QRegularExpression>

using namespace railsback;
using namespace railsback::test;

/// The rules alone, on exact figures. visit_commands_test and visit_window_test play real strings through them.
class VisitTest : public QObject {
    Q_OBJECT

    using Kind = Pass::Kind;

    const Measurements m_strings = exactMeasurements(demo());
    Project m_project;

    Visit& visit() { return m_project.visit(); }

    static Hertz pitchAt(Key key, double cents) {
        return transposed(equalTempered(key), typical::stretch(key.midi) + Cents{cents});
    }

    [[nodiscard]] Recording recordingAt(Key key, double cents, Flaw flaw = Flaw::None) const {
        Measurement measured = *m_strings[key];
        const double ratio = pitchAt(key, cents) / measured.firstPartial;
        measured.firstPartial = measured.firstPartial * ratio;
        for (Partial& partial : measured.partials) {
            partial.frequency = partial.frequency * ratio;
        }
        measured.clearance = Decibels{60};
        return {.key = key, .namedBySound = true, .note = {measured, flaw, Seconds{4}}};
    }

    void survey(double cents, int step = 3, Compass compass = {}) {
        for (Key key = compass.lowest; key <= compass.highest; key = key + step) {
            admitRecording(visit(), m_project.instrument.compass, recordingAt(key, cents));
        }
    }

    /// On the typical stretch, so that a pitch from pitchAt() is that many cents from its target.
    Chart chart() {
        Curve curve(m_project.instrument.compass);
        for (const Key key : curve.compass().keys()) {
            curve[key] = typical::stretch(key.midi);
        }
        const Scale known = scaleOf(m_project.instrument, visit());
        return chartOf(visit(), known, aimedScaleOf(m_project.instrument, visit(), known), curve);
    }

    /// Each key is first heard at `from`, and left so far from its aim.
    void tune(const std::vector<int>& midis, double from, double miss = 0) {
        const Chart aimed = chart();
        for (const int midi : midis) {
            keepReading(
                visit(),
                {Key{midi}, transposed(aimed.rows[Key{midi}].aim(), Cents{miss}), pitchAt(Key{midi}, from)},
                aimed);
        }
    }

    PassResult result() { return resultOf(visit().passes, chart()); }
    QString forTheOwner() { return VisitText::forTheOwner(summaryOf(m_project, chart())); }

private slots:
    void init() { m_project = {}; }

    void recordingsOfAPassMoveNothingThatIsAimedAt() {
        survey(-15);
        beginPass(visit(), Kind::Rough, chart());
        const Chart before = chart();
        tune({22}, -15);
        Recording other = recordingAt(Key{22}, 2);
        other.note.measurement.partials[5].frequency += Hertz{0.7};
        keepRecording(visit(), {other});
        QVERIFY(admitRecording(visit(), {}, recordingAt(Key{24}, -24)).kept);
        visit().recordings.removeFirst();
        visit().outdateTunings();
        for (const ChartRow& row : chart().rows) {
            QCOMPARE(std::tuple(row.aim(), row.partial, row.partialTarget),
                     std::tuple(before.rows[row.key].aim(), before.rows[row.key].partial,
                                before.rows[row.key].partialTarget));
        }

        QVERIFY(hasNewerTargets(visit()));
        updateTargets(visit());
        QVERIFY(chart().rows[Key{22}].partialTarget != before.rows[Key{22}].partialTarget);
        QCOMPARE(chart().rows[Key{60}].overpull, before.rows[Key{60}].overpull);
    }

    void recordingMovesTheTargetsUntilAPinIsTurned() {
        tune({69}, -15, -15);
        QVERIFY(chart().typical && visit().held);
        survey(-15, 12);
        QVERIFY(!chart().typical && !hasNewerTargets(visit()));
    }

    void aPoorRecordingDoesNotDisplaceAGoodOneOfTheLastVisit() {
        survey(-15);
        beginVisit(m_project);
        const QUuid clean = visit().bestRecording(keys::C4)->id;
        for (const Flaw flaw : {Flaw::SeveralBlows, Flaw::MovingPin}) {
            QVERIFY(!isWorthKeeping(visit(), recordingAt(keys::C4, -3, flaw)));
            admitRecording(visit(), {}, recordingAt(keys::C4, -3, flaw));
            QCOMPARE(visit().bestRecording(keys::C4)->id, clean);
        }
        Recording brief = recordingAt(keys::C4, -3);
        brief.note.duration = Seconds{0.9};
        QVERIFY(!isWorthKeeping(visit(), brief) && isWorthKeeping(visit(), recordingAt(keys::C4, -3)));
    }

    void asFoundIsWhatWasHeardBeforeTheFirstPin() {
        tune({60, 64, 67}, -15, -15);
        QVERIFY(!visit().pinsTurned() && passKindOf(visit()) == Kind::Check);
        tune({69}, -14);
        QVERIFY(visit().pinsTurned() && passKindOf(visit()) == Kind::Fine);
        tune({57, 60}, -16);
        admitRecording(visit(), {}, recordingAt(Key{72}, 0));
        keepRecording(visit(), {recordingAt(keys::A4, 0), true});

        const std::map<Key, HeardPitch> found = pitchesFound(visit());
        QCOMPARE(found.size(), 4);
        QCOMPARE(found.at(keys::A4).pitch, pitchAt(keys::A4, -14));
        QCOMPARE(found.at(keys::C4).pitch, pitchAt(keys::C4, -15));
        QVERIFY(!chart().rows[Key{57}].measured && chart().rows[Key{57}].left);
    }

    void aKeyFirstHeardInTuneAmongFlatOnesIsNotAsFound() {
        survey(-15);
        tune({61}, 0);
        tune({62}, -12, -12);
        QVERIFY(!pitchesFound(visit()).contains(Key{61}) && pitchesFound(visit()).contains(Key{62}));
    }

    void recordingOtherKeysAfterARaiseByEarKeepsThePianoAsFound() {
        survey(-15);
        survey(1, 3, {Key{37}, keys::C8});
        survey(-1, 3, {Key{23}, keys::C8});
        QVERIFY(visit().pinsTurned() && visit().recordings.size() == 83);
        QCOMPARE(pitchesFound(visit()).size(), 30);
    }

    void aTargetThatWasMovedIsNoDrift() {
        tune({53, 55, 57, 59, 60, 62}, -6);
        visit().tuning().settings.a4 = Hertz{441};
        QVERIFY(!result().drift && result().toRevisit.size() == 6);
    }

    void recordingAgainAfterARaiseKeepsThePianoAsFound() {
        survey(-45);
        QVERIFY(admitRecording(visit(), {}, recordingAt(keys::C4, -10)).showedTuning);
        survey(-10);
        Recording retake = recordingAt(keys::A4, -10);
        retake.namedBySound = false;
        QVERIFY(admitRecording(visit(), {}, retake, Retake::Yes).kept);
        const Chart now = chart();
        CHECK_NEAR(interval(pitchAt(keys::A4, 0), now.rows[keys::A4].measured.value()).value, -45, 1e-6);
        CHECK_NEAR(interval(standardPitch, now.pitchBy(&ChartRow::measured).value()).value, -45, 1e-6);
        beginPass(visit(), Kind::Rough, now);
        CHECK_NEAR(chart().rows[keys::A4].overpull.value().value, 2.5, 0.01);
    }

    void aSecondRoughPassPullsFromWhereThePianoStandsNow() {
        tune({48, 55, 60, 64, 69, 76}, -70, -70);
        beginPass(visit(), Kind::Rough, chart());
        QVERIFY(!chart().rows[keys::A4].overpull);
        tune({48, 50, 55, 57, 60, 62, 64, 67, 69, 72, 76}, -70);
        for (const int midi : {48, 55, 60, 64, 69, 76}) {
            admitRecording(visit(), {}, recordingAt(Key{midi}, -16));
        }
        beginPass(visit(), Kind::Rough, chart());
        CHECK_NEAR(chart().rows[keys::A4].overpull.value().value, 4, 0.01);
    }

    void aNewPassKeepsTheOldOneApart() {
        survey(-24);
        beginPass(visit(), Kind::Rough, chart());
        tune({57, 60, 64, 69}, -24);
        QVERIFY(result().toRevisit.empty());
        QVERIFY2(forTheOwner().contains("24 cents flat") && forTheOwner().contains("not yet fine-tuned"),
                 qPrintable(forTheOwner()));

        beginPass(visit(), Kind::Fine, chart());
        beginPass(visit(), Kind::Fine, chart());
        QVERIFY(result().misses.empty() && adviseOnPitch(chart()).flatness.value() < Cents{1});
        tune({60, 69}, 1);
        tune({64}, 1, 2.5);
        QCOMPARE(visit().passes.size(), 2);
        QCOMPARE(visit().passes[0].readings.size(), 4);
        QCOMPARE(result().toRevisit, std::vector{Key{64}});
        QVERIFY(isLeftRough(visit(), Key{57}) && !isLeftRough(visit(), Key{60}));
        QCOMPARE(forTheOwner(),
                 "The piano was found 24 cents flat on average (100 cents make a semitone), as if tuned to A4 "
                 "= 433.9 Hz, and it was raised to pitch and then fine-tuned. It was left at A4 = 440.0 Hz, "
                 "and of the 3 keys that were checked, 2 are in tune. After such a change of pitch it will "
                 "settle, and should be tuned again within a few months. Still out of tune: E4.");
    }

    void tellsTheOwnerOfAPianoThatWasOnlyMeasured() {
        survey(-15);
        admitRecording(visit(), {}, recordingAt(Key{61}, -48));
        QCOMPARE(forTheOwner(), "The piano was found 15 cents flat on average (100 cents make a semitone), as "
                                "if tuned to A4 = 436.2 Hz. It needs to be brought to A4 = 440 Hz before a "
                                "fine tuning will hold; watch C♯4, which had slipped.");
    }

    void stillAdvisesARoughPassIfA4WasSetFirst() {
        tune({69}, -17);
        tune({45, 57, 60, 72, 81}, -14, -14);
        QVERIFY(callsForARoughPass(visit(), adviseOnPitch(chart())));
        QVERIFY2(forTheOwner().contains(
                     QRegularExpression("17 cents flat on the one key .* some of its keys were tuned")),
                 qPrintable(forTheOwner()));
        beginPass(visit(), Kind::Rough, chart());
        CHECK_NEAR(chart().rows[keys::C4].overpull.value().value, 3.5, 0.3);
    }

    void tellsTheOwnerOfALowPitchAndOfAKeyThatHasSunk() {
        const std::vector<int> octave{57, 59, 60, 62, 64, 65, 67, 69};
        visit().tuning().settings.a4 = Hertz{436.8};
        beginPass(visit(), Kind::Fine, chart());
        tune(octave, -13);
        QVERIFY2(forTheOwner().contains("left at A4 = 436.8 Hz, 13 cents under the standard 440 Hz, and all 8"),
                 qPrintable(forTheOwner()));
        beginVisit(m_project);
        for (const int midi : octave) {
            admitRecording(visit(), {}, recordingAt(Key{midi}, midi == 64 ? -24 : -15));
        }
        QVERIFY2(forTheOwner().endsWith("watch E4, which had slipped."), qPrintable(forTheOwner()));
    }

    void keysThatDriftedAlikeAreOneFinding() {
        const std::vector<int> octave{53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63, 64};
        tune(octave, -6);
        tune({53, 54, 55, 56}, -2, -2);
        QVERIFY(!result().drift && result().toRevisit.size() == 4);
        tune(octave, -2, -2);
        tune({60}, 4, 4);
        // It was never in tune, so it has not drifted.
        tune({66}, -2, -2);
        QCOMPARE(result().drift.value().keys.size(), 11);
        CHECK_NEAR(result().drift->by.value, -2, 1e-6);
        QCOMPARE(result().toRevisit, (std::vector{Key{60}, Key{66}}));

        beginPass(visit(), Kind::Fine, chart());
        tune(octave, -2, -2);
        QCOMPARE(result().drift.value().keys.size(), 12);
    }

    void givesOneFigureOfFlatnessAndNoneBeforeAKeyIsHeard() {
        QVERIFY(!VisitText::of(adviseOnPitch(chart())).contains("cent"));
        QVERIFY(!pitchWhereItStands(visit()));
        tune({69}, -15, -15);
        QCOMPARE(VisitText::of(adviseOnPitch(chart())),
                 "So far the piano is 15 cents flat. Play a few more keys before you turn a tuning pin.");
        tune({57, 76}, -15, -15);
        tune({24, 30, 36, 42, 96, 102}, -30, -30);
        QCOMPARE(VisitText::of(adviseOnPitch(chart())),
                 "The piano is 15 cents flat. It needs a rough pass before the fine one.");
        QCOMPARE(pitchWhereItStands(visit()), Hertz{436.2});
    }

    void aVisitCarriesOverStringsAndTuningsButNoPitch() {
        visit().date = QDate::currentDate().addDays(-17);
        visit().technician = "T";
        visit().contact = "C";
        visit().tuning().settings = {.a4 = Hertz{442}, .temperament = *Temperament::named("young")};
        survey(-8);
        survey(-8);
        beginPass(visit(), Kind::Rough, chart());
        tune({69}, -8);
        QVERIFY(VisitText::lastVisitOf(m_project).endsWith(", 17 days ago"));
        const Visit first = visit();

        goToTodaysVisit(m_project);
        goToTodaysVisit(m_project);
        // Nothing was heard at today's, so it is not kept beside the next.
        beginVisit(m_project);
        QCOMPARE(m_project.visits.size(), 2);
        QVERIFY(m_project.visits[0].passes == first.passes && !isOfAnotherDay(visit()));
        const TuningSettings& settings = visit().tuning().settings;
        QVERIFY(settings.a4 == Hertz{442} && settings.temperament.name == "young" && !settings.overpull);
        QCOMPARE(visit().technician + visit().contact, "TC");
        QCOMPARE(visit().recordings.size(), 30);
        QVERIFY(!chart().typical && !adviseOnPitch(chart()).flatness && pitchesLeft(visit()).empty());
    }

    void namesTheKeysOfAnInstrumentAtA415() {
        const auto areRight = [this] {
            return std::ranges::all_of(visit().recordings, [](const Recording& recording) {
                return abs(interval(pitchAt(recording.key, -101), recording.note.measurement.firstPartial)) <
                       Cents{1};
            });
        };
        m_project.instrument.compass = {Key{29}, Key{89}};
        const Compass compass = m_project.instrument.compass;
        const Compass played{compass.lowest, Key{72}};
        visit().tuning().settings.a4 = Hertz{415};
        survey(-101, 3, played);
        QVERIFY(areRight() && visit().recordings.size() == 15 && !renamingFor(visit(), compass));

        visit() = {};
        survey(-101, 3, played);
        QVERIFY(!areRight() && !renamingFor(visit(), compass));
        // The lowest key sounds like one that the keyboard lacks, and so has its right name already.
        QCOMPARE(visit().recordings[0].key, compass.lowest);
        visit().tuning().settings.a4 = Hertz{415};
        QCOMPARE(renamingFor(visit(), compass), 1);
        shiftKeys(visit(), compass, 1);
        QVERIFY(areRight() && visit().recordings[0].key == compass.lowest);
    }

    void namesNotesInThreeWays() {
        const auto restore = qScopeGuard([] { useNoteNames(NoteNames::English); });
        const auto names = [](NoteNames way) {
            useNoteNames(way);
            return QStringList{nameOf(Key{58}), nameOf(Key{59}), nameOf(Key{61}), Text::of(Key{59})}.join(' ');
        };
        QCOMPARE(names(NoteNames::English), "A#3 B3 C#4 B3");
        QCOMPARE(names(NoteNames::German), "B3 H3 Cis4 B3");
        QCOMPARE(names(NoteNames::Solfege), "La#3 Si3 Do#4 B3");
    }

    void namesFilesAfterOwnerAndDate() {
        m_project.instrument = {.make = QString(80, 'M'), .owner = "Dr. A/B: \"x\""};
        visit().date = QDate(2026, 3, 1);
        QVERIFY(VisitText::fileNameOf(m_project.instrument).startsWith("Dr. A B x - MMM"));
        QVERIFY(asFileName(VisitText::reportNameOf(m_project)).endsWith("MMM - 2026-03-01"));
    }
};

RAILSBACK_TEST(VisitTest)
#include "visit_test.moc"
