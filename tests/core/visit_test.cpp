#include "core/export/comparison_tables.h"
#include "core/theory/typical_piano.h"
#include "core/visit/admission.h"
#include "core/visit/filing.h"
#include "core/visit/optimise.h"
#include "core/visit/other_piano.h"
#include "core/visit/passes.h"
#include "core/visit/pitches.h"
#include "core/visit/readings.h"
#include "core/visit/recordings.h"
#include "core/visit/renaming.h"
#include "core/visit/targets.h"
#include "core/visit/visits.h"
#include "core/words/file_names.h"
#include "core/words/note_names.h"
#include "core/words/text.h"
#include "core/words/visit_text.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/support/visits.h"

#include <QRegularExpression>

using namespace railsback;
using namespace railsback::test;

/// The rules alone, on exact figures. visit_commands_test and visit_window_test play real strings through them.
class VisitTest : public QObject {
    Q_OBJECT

    using Kind = Pass::Kind;

    const QDate m_today{2026, 3, 18};
    Project m_project;

    Visit& visit() { return m_project.visit(); }

    void survey(double cents, int step = 3, Compass compass = {}) {
        for (Key key = compass.lowest; key <= compass.highest; key = key + step) {
            admitRecording(visit(), m_project.instrument.compass, recordingAt(key, cents));
        }
    }

    Chart chart() { return typicalChartOf(m_project); }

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

    /// The display reads each key, and nothing moves.
    void play(const std::vector<int>& midis, double cents) {
        const Chart aimed = chart();
        for (const int midi : midis) {
            keepReading(visit(), {Key{midi}, pitchAt(Key{midi}, cents), pitchAt(Key{midi}, cents)}, aimed);
        }
    }

    static std::vector<int> keysFrom(int lowest, int highest) {
        std::vector<int> midis(highest - lowest + 1);
        std::iota(midis.begin(), midis.end(), lowest);
        return midis;
    }

    PassResult result() { return resultOf(passesOf(visit()), chart()); }
    QString forTheOwner() { return VisitText::forTheOwner(summaryOf(m_project, chart())); }

private slots:
    void init() { m_project = {.visits = {{.date = m_today}}}; }

    void recordingsOfAPassMoveNothingThatIsAimedAt() {
        survey(-15);
        beginPass(visit(), Kind::Rough, chart());
        const Chart before = chart();
        tune({22}, -15);
        Recording other = recordingAt(Key{22}, 2);
        other.note.measurement.partials[5].frequency += Hertz{0.7};
        keepBlow(visit(), {other});
        QVERIFY(admitRecording(visit(), {}, recordingAt(Key{24}, -24)).kept);
        removeRecordings(visit(), {visit().recordings.front().id});
        for (const ChartRow& row : chart().rows) {
            QCOMPARE(std::tuple(row.target, row.partial, row.partialTarget),
                     std::tuple(before.rows[row.key].target, before.rows[row.key].partial,
                                before.rows[row.key].partialTarget));
        }
        QCOMPARE(chart().rows[Key{22}].aim(), before.rows[Key{22}].aim());

        QVERIFY(hasNewerTargets(visit()));
        updateTargets(visit());
        QVERIFY(chart().rows[Key{22}].partialTarget != before.rows[Key{22}].partialTarget);
        QCOMPARE(chart().rows[Key{22}].overpull, before.rows[Key{22}].overpull);
    }

    void recordingMovesTheTargetsUntilAPinIsTurned() {
        tune({69}, -15, -15);
        QVERIFY(chart().typical && visit().held);
        survey(-15, 12);
        QVERIFY(!chart().typical && !hasNewerTargets(visit()));
    }

    void aPoorRecordingDoesNotDisplaceAGoodOneOfTheLastVisit() {
        survey(-15);
        beginVisit(m_project, m_today);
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

    void asFoundIsWhatWasHeardBeforeItsPinWasTurned() {
        tune({60, 64, 67}, -15, -15);
        QVERIFY(!visit().tuningHasBegun() && passKindOf(visit()) == Kind::Check);
        tune({69}, -14);
        QVERIFY(visit().tuningHasBegun() && passKindOf(visit()) == Kind::Fine);
        tune({57, 60}, -16);
        admitRecording(visit(), {}, recordingAt(Key{72}, 0));
        keepBlow(visit(), {recordingAt(keys::A4, 0), true});

        const std::map<Key, HeardPitch> found = pitchesFound(visit());
        QCOMPARE(found.size(), 5);
        QCOMPARE(found.at(keys::A4).pitch, pitchAt(keys::A4, -14));
        QCOMPARE(found.at(keys::C4).pitch, pitchAt(keys::C4, -15));
        QCOMPARE(found.at(Key{57}).pitch, pitchAt(Key{57}, -16));
        // A key that is in tune among flat ones was most likely tuned by ear.
        tune({33}, 0);
        QVERIFY(!chart().rows[Key{33}].measured && chart().rows[Key{33}].left);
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
        QVERIFY(visit().tuningHasBegun() && visit().recordings.size() == 83);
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
        QCOMPARE(chart().rows[keys::A4].overpull, Cents{});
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
        QVERIFY2(forTheOwner().contains("24 cents flat") &&
                     forTheOwner().contains(
                         "4 of its 88 keys were raised to pitch in a rough pass, and none in a fine one"),
                 qPrintable(forTheOwner()));

        beginPass(visit(), Kind::Fine, chart());
        beginPass(visit(), Kind::Fine, chart());
        QVERIFY(result().misses.empty() && adviseOnPitch(chart()).flatness.value() < Cents{1});
        tune({60, 69}, 1);
        tune({64}, 1, 2.5);
        QCOMPARE(visit().passes.size(), 3);
        QCOMPARE(passesOf(visit())[1].readings.size(), 4);
        QCOMPARE(result().toRevisit, std::vector{Key{64}});
        QVERIFY(isLeftRough(visit(), Key{57}) && !isLeftRough(visit(), Key{60}));
        QCOMPARE(forTheOwner(),
                 "The piano was found 24 cents flat on average over 9 keys (100 cents make a semitone), as if "
                 "tuned to A4 = 433.9 Hz, and 4 of its 88 keys were raised to pitch in a rough pass, and none "
                 "in a fine one. The 3 keys that were read while tuning were left at A4 = 440.0 Hz; of the 24 "
                 "keys that were checked, 2 were in tune when last heard. The rest of it, as last heard, has "
                 "still to be brought to A4 = 440 Hz. Still out of tune: E4.");
    }

    void tellsTheOwnerOfAPianoThatWasOnlyMeasured() {
        survey(-15);
        admitRecording(visit(), {}, recordingAt(Key{61}, -48));
        QCOMPARE(forTheOwner(), "The piano was found 15 cents flat on average over 10 keys (100 cents make a "
                                "semitone), as if tuned to A4 = 436.2 Hz. It needs to be brought to A4 = 440 "
                                "Hz before a fine tuning will hold; watch C♯4, which had slipped.");
    }

    void stillAdvisesARoughPassIfA4WasSetFirst() {
        tune({69}, -17);
        tune({45, 57, 60, 72, 81}, -14, -14);
        QVERIFY(callsForARoughPass(visit(), adviseOnPitch(chart())));
        QVERIFY2(forTheOwner().contains(QRegularExpression(
                     "14 cents flat on average over 5 keys .* one of its 88 keys was raised to pitch")),
                 qPrintable(forTheOwner()));
        beginPass(visit(), Kind::Rough, chart());
        CHECK_NEAR(chart().rows[keys::C4].overpull.value().value, 3.5, 0.3);
    }

    void tellsTheOwnerOfALowPitchAndOfAKeyThatHasSunk() {
        const std::vector<int> octave{57, 59, 60, 62, 64, 65, 67, 69};
        visit().tuning().settings.a4 = Hertz{436.8};
        beginPass(visit(), Kind::Fine, chart());
        tune(octave, -16);
        QVERIFY2(forTheOwner().contains("left at A4 = 436.8 Hz, 13 cents under the standard 440 Hz; all 8"),
                 qPrintable(forTheOwner()));
        beginVisit(m_project, m_today);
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
        visit().date = m_today.addDays(-17);
        visit().technician = "T";
        visit().contact = "C";
        visit().tuning().settings = {.a4 = Hertz{442}, .temperament = *Temperament::named("young")};
        survey(-8);
        survey(-8);
        beginPass(visit(), Kind::Rough, chart());
        tune({69}, -8);
        QVERIFY(VisitText::lastVisitOf(m_project, m_today).endsWith(", 17 days ago"));
        const Visit first = visit();

        chooseVisit(m_project, {m_today});
        chooseVisit(m_project, {m_today});
        // Nothing was heard at today's, so it is not kept beside the next.
        beginVisit(m_project, m_today);
        QCOMPARE(m_project.visits.size(), 2);
        QVERIFY(m_project.visits[0] == first && visit().date == m_today);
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

    void soundGoesIntoTheVisitOfItsDay() {
        survey(-4);
        const Visit recorded = visit();
        const Day later{m_today.addDays(7)};
        fileResults(m_project, {{{keys::A4, pitchAt(keys::A4, 0), pitchAt(keys::A4, -6)}}}, chart(), later);
        fileRecordings(m_project, {recordingAt(keys::C4, -6)}, later);
        QVERIFY(m_project.visits.size() == 2 && m_project.visits[0] == recorded && visit().date == later.date);
        QCOMPARE(pitchesFound(visit()).size(), 1);
        QCOMPARE(VisitText::keysMeasured(railsback::scaleOf({}, visit())), "2 of 88 keys measured");

        // Last month's recordings take over nothing from a later visit, if there is an earlier one.
        visit().technician = "later";
        fileRecordings(m_project, {recordingAt(keys::C4, -5)}, {m_today.addDays(3)});
        QVERIFY(visit().technician.isEmpty() && visitsByDate(m_project) == (QList{0, 2, 1}));
        m_project.goTo(recorded.id);
        QVERIFY(fileNote(m_project, recordingAt(Key{61}, -4), Retake::No, {later.date, recorded.id}).kept);
        QCOMPARE(m_project.visits[0].log.size(), recorded.log.size() + 1);
    }

    void newHearingsOutvoteARoughPass_data() {
        QTest::addColumn<bool>("recorded");
        QTest::newRow("recorded") << true;
        QTest::newRow("on the display") << false;
    }

    void newHearingsOutvoteARoughPass() {
        QFETCH(bool, recorded);
        survey(-40);
        beginPass(visit(), Kind::Rough, chart());
        tune(keysFrom(21, 108), -40);
        for (int midi = 24; midi <= 103; midi += midi % 12 == 0 ? 4 : midi % 12 == 4 ? 3 : 5) {
            recorded ? void(admitRecording(visit(), {}, recordingAt(Key{midi}, -15))) : play({midi}, -15);
        }
        beginPass(visit(), Kind::Rough, chart());
        CHECK_NEAR(adviseOnPitch(chart()).flatness.value().value, 15, 0.01);
        CHECK_NEAR(chart().rows[Key{62}].overpull.value().value, 3.75, 0.01);
    }

    void twoTrialPullsLeaveThePianoFlat() {
        for (const bool inARoughPass : {false, true}) {
            init();
            survey(-30);
            if (inARoughPass) {
                beginPass(visit(), Kind::Rough, chart());
            }
            tune({57, 69}, -30);
            beginPass(visit(), Kind::Rough, chart());
            CHECK_NEAR(adviseOnPitch(chart()).flatness.value().value, 30, 0.01);
            CHECK_NEAR(chart().rows[Key{64}].overpull.value().value, 7.5, 0.6);
        }
    }

    void keysThatWereOnlyCheckedCount() {
        const std::vector<int> mended{50, 55, 60, 65, 70};
        for (const int midi : keysFrom(48, 77)) {
            play({midi}, std::ranges::count(mended, midi) > 0 ? -9 : 0);
        }
        beginPass(visit(), Kind::Fine, chart());
        tune(mended, -9);
        QVERIFY2(forTheOwner().contains("5 of its 88 keys were") &&
                     forTheOwner().contains("all 30 keys that were checked are in tune"),
                 qPrintable(forTheOwner()));

        beginVisit(m_project, m_today.addMonths(6));
        for (const int midi : keysFrom(48, 77)) {
            play({midi}, midi == 55 || midi == 65 ? -8 : 4);
        }
        const Comparison comparison = Comparison::of({{{}, m_project.visits[0]}, {{}, visit()}});
        QCOMPARE(comparison.overview(), QStringList{"From visit 1 to 2 the piano rose by 4 cents."});
        QVERIFY(comparison.findings.size() == 2 && comparison.findings[0].key == Key{55} &&
                comparison.findings[1].key == Key{65});
    }

    void aKeyIsSetAgainstItsOwnLastHearing() {
        survey(0, 1);
        beginVisit(m_project, m_today.addMonths(3));
        survey(-7, 12);
        beginVisit(m_project, m_today.addMonths(6));
        for (const int midi : keysFrom(21, 108)) {
            addRecordings(visit(), {recordingAt(Key{midi}, midi == 64 ? -23 : -9)});
        }
        const Comparison comparison =
            Comparison::of({{{}, m_project.visits[0]}, {{}, m_project.visits[1]}, {{}, visit()}});
        QCOMPARE(comparison.overview().back(), "From visit 2 to 3 the piano fell by 2 cents.");
        const auto slips = std::ranges::count(comparison.findings, Finding::Kind::Slipped, &Finding::kind);
        QVERIFY(slips == 1 && comparison.findings[0].key == Key{64});
        CHECK_NEAR(comparison.findings[0].size.value, -14, 0.01);
    }

    void theReportClaimsOnlyWorkThatWasDone() {
        survey(-20);
        beginPass(visit(), Kind::Rough, chart());
        play(keysFrom(48, 72), -20);
        QVERIFY2(!forTheOwner().contains("raised") && !visit().wasTuned() &&
                     forTheOwner().contains("It needs to be brought to"),
                 qPrintable(forTheOwner()));
        tune(keysFrom(21, 108), -20);
        beginPass(visit(), Kind::Fine, chart());
        tune(keysFrom(21, 108), -2);
        QVERIFY2(forTheOwner().contains(
                     "all 88 keys were raised to pitch and then fine-tuned, in a pass over 88 keys"),
                 qPrintable(forTheOwner()));

        beginVisit(m_project, m_today.addDays(1));
        beginPass(visit(), Kind::Fine, chart());
        tune({60, 69}, -3);
        QVERIFY2(forTheOwner().contains("2 of its 88 keys were tuned") && !forTheOwner().contains("fine-tuned"),
                 qPrintable(forTheOwner()));
    }

    void checkingIsNoFineTuning() {
        survey(-20);
        beginPass(visit(), Kind::Rough, chart());
        tune(keysFrom(21, 108), -20);
        QVERIFY(!isRoughPassOver(visit()));
        play({48, 60, 72}, 0);
        QVERIFY(isRoughPassOver(visit()) && passToBegin(visit(), true) == Kind::Rough);
        beginPass(visit(), Kind::Fine, chart());
        play(keysFrom(21, 108), 0);
        tune({69}, -7);
        QVERIFY2(forTheOwner().contains("in a rough pass, and one was then tuned finely"),
                 qPrintable(forTheOwner()));

        beginVisit(m_project, m_today.addDays(300));
        tune({57, 69}, -20);
        QVERIFY2(!forTheOwner().contains("It was left") && forTheOwner().contains("has still to be brought"),
                 qPrintable(forTheOwner()));
    }

    void aFalsePitchCanBeForgotten() {
        survey(-3);
        play({61}, -72);
        keepBlow(visit(), {recordingAt(Key{61}, -72), true});
        QVERIFY(forTheOwner().contains("C♯4, which had slipped"));
        forgetKey(visit(), Key{61});
        QVERIFY(!forTheOwner().contains("slipped") && !hasHeard(visit(), Key{61}) &&
                !chart().rows[Key{61}].left);

        // A false pull had made a fine pass of the check.
        tune({62}, -40);
        forgetKey(visit(), Key{62});
        QVERIFY(!visit().tuningHasBegun() && passKindOf(visit()) == Kind::Check);
        removeRecordings(visit(), {visit().bestRecording(keys::C4)->id});
        QVERIFY(!pitchesFound(visit()).contains(keys::C4) && !pitchesStanding(visit()).contains(keys::C4));
    }

    void theLogKeepsAFewReadingsOfAKeyInAPass() {
        for (int round = 0; round < 20; ++round) {
            tune({69}, -6);
            play({69}, round % 2 == 0 ? 0.2 : 2);
        }
        QCOMPARE_LE(visit().log.size(), 4);
        QCOMPARE(pitchesFound(visit()).at(keys::A4).pitch, pitchAt(keys::A4, -6));
        QCOMPARE(pitchesLeft(visit()).at(keys::A4), pitchAt(keys::A4, 2));
    }

    void anotherPianosStringsStayOutOfTheCurve() {
        survey(-3);
        const auto bassString = [this] { return chart().rows[keys::A0].inharmonicity.value; };
        const Inharmonicity own = bassString();
        const Day later{m_today.addDays(30)};
        for (int midi = 21; midi < 66; midi += 3) {
            QVERIFY(
                fileNote(m_project, recordingAt(Key{midi}, -3, Flaw::None, "grand"), Retake::No, later).kept);
        }
        QVERIFY(visit().strings == Visit::Strings::Doubted && bassString() == own);
        const Project doubted = m_project;
        beginVisit(m_project, m_today.addDays(60));
        QCOMPARE(bassString(), own);

        m_project = doubted;
        confirmStrings(visit());
        QVERIFY(bassString() != own);

        m_project = doubted;
        Project other;
        adoptVisit(other, takeOutVisit(m_project));
        QVERIFY(m_project.visits == doubted.visits.first(1) && other.visits.size() == 1);
        QVERIFY(other.visit().recordings.size() == 15 && pitchesFound(other.visit()).size() == 15 &&
                other.visit().date == later.date);
    }

    void twoPianosInOneVisitAreParted() {
        survey(-3);
        const Visit first = visit();
        for (int midi = 21; midi < 66; midi += 3) {
            admitRecording(visit(), {}, recordingAt(Key{midi}, -4, Flaw::None, "grand"));
        }
        QCOMPARE(visit().strings, Visit::Strings::Doubted);
        QCOMPARE(visit().measurements({})[keys::A0], first.measurements({})[keys::A0]);
        QCOMPARE(takeOutVisit(m_project).recordings.size(), 15);
        QVERIFY(visit().log == first.log && visit().strings == Visit::Strings::Unquestioned);
    }

    void theWrongPianoBetweenTwoHearingsOfTheRightOneIsTakenOut() {
        survey(-12, 1);
        beginVisit(m_project, m_today.addDays(30));
        const auto hear = [this](const std::vector<int>& midis, double cents, std::string_view piano) {
            for (const int midi : midis) {
                play({midi}, cents);
                keepBlow(visit(), {recordingAt(Key{midi}, cents, Flaw::None, piano), true});
            }
        };
        hear(keysFrom(22, 80), -12, "upright");
        hear(keysFrom(24, 33), 0, "grand");
        QCOMPARE(visit().strings, Visit::Strings::Doubted);
        hear(keysFrom(40, 60), -12, "upright");
        QVERIFY(visit().strings == Visit::Strings::Doubted && forTheOwner().contains("another piano's"));
        QVERIFY(!Comparison::of({{{}, m_project.visits[0]}, {{}, visit()}}).follows.back());

        Project other;
        adoptVisit(other, takeOutVisit(m_project));
        QCOMPARE(pitchesFound(other.visit()).size(), 10);
        QVERIFY(!other.visit().tuningHasBegun());
        QVERIFY(visit().strings == Visit::Strings::Unquestioned && !visit().tuningHasBegun());
        QCOMPARE(pitchesLeft(visit()).size(), 59);
        QCOMPARE(pitchesLeft(visit()).at(Key{30}), pitchAt(Key{30}, -12));
    }

    void aPitchThatWasKeptLastsForOneVisit() {
        visit().tuning().settings.a4 = Hertz{442};
        survey(12);
        tuneAt(visit(), pitchWorthKeeping(visit(), chart()).value(), chart());
        tuneAt(visit(), Hertz{443.2}, chart());
        QCOMPARE(chart().a4, Hertz{443.2});
        const Project kept = m_project;
        beginVisit(m_project, m_today.addDays(30));
        QCOMPARE(chart().a4, Hertz{442});

        // One that the user then types is meant to last.
        m_project = kept;
        visit().tuning().changeSettings({.a4 = Hertz{441}});
        beginVisit(m_project, m_today.addDays(30));
        QCOMPARE(chart().a4, Hertz{441});
    }

    void aTypicalPianosCurveHasNoKink() {
        const Scale scale = railsback::scaleOf({}, visit());
        const Curve curve = computeCurve(scale, visit()).value();
        qInfo("A0 %.1f, A5 %.1f, C8 %.1f", curve[keys::A0].value, curve[Key{81}].value, curve[keys::C8].value);
        CHECK_NEAR(curve[Key{81}].value, 3, 1);
        for (const Key key : Compass{keys::A4, keys::C8 - 1}.keys()) {
            QCOMPARE_GT(curve[key + 1].value, curve[key].value);
        }
        for (const Key key : Compass{keys::A0, keys::C6}.keys()) {
            QCOMPARE_GT((curve[key + 12] - curve[key]).value, scale.keys[key].byLaw(2).value - 1200);
        }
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

#include <numeric>
