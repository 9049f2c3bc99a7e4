#include "core/base/statistics.h"
#include "core/dsp/random.h"
#include "core/synthesis/strung_frame.h"
#include "core/visit/overpull_lesson.h"
#include "core/visit/passes.h"
#include "core/visit/pulls.h"
#include "core/visit/readings.h"
#include "core/visit/targets.h"
#include "core/visit/visits.h"
#include "tests/support/suite.h"
#include "tests/support/visits.h"

using namespace railsback;
using namespace railsback::test;

/// Whole rough passes on a model of strings that lower their neighbours, with no sound in between.
class OverpullTest : public QObject {
    Q_OBJECT

    Project m_project;
    std::optional<StrungFrame> m_frame;
    Random m_random{1};

    Visit& visit() { return m_project.visit(); }
    Chart chart() { return typicalChartOf(m_project); }
    std::optional<OverpullLesson> lesson() { return overpullLessonOf(visit(), {}); }

    void standAt(double flat, const StrungFrame::Build& build) {
        PerKey<Cents> offsets;
        for (const Key key : offsets.compass().keys()) {
            offsets[key] = Cents{-flat + m_random.uniform(-3, 3)};
        }
        m_frame.emplace(offsets, build);
    }

    Hertz hear(Key key) { return pitchAt(key, m_frame->offsets()[key].value + m_random.uniform(-0.5, 0.5)); }

    void play(Key key) {
        const Hertz pitch = hear(key);
        keepReading(visit(), {key, pitch, pitch}, chart());
    }

    /// As the live display leads it. With `learns`, a few finished keys are played again after each octave.
    void passOver(bool learns) {
        beginPass(visit(), Pass::Kind::Rough, chart());
        std::map<Key, Cents> firstBlows;
        for (const Key key : Compass{}.keys()) {
            const Chart aimed = chart();
            const Hertz first = hear(key);
            firstBlows[key] = interval(first, aimed.rows[key].target);
            const Cents overpull = aimed.overpull->overpullFor(key, flatnessAt(key, firstBlows, std::nullopt));
            m_frame->pull(key, overpull);
            keepReading(visit(), {key, hear(key), first, overpull}, aimed);
            if (learns && key.pitchClass() == 0 && key > Key{36}) {
                for (const int below : {14, 17, 20, 23}) {
                    play(key - below);
                }
                if (const std::optional<OverpullLesson> offered = lesson()) {
                    learnOverpull(visit(), *offered);
                }
            }
        }
    }

    /// Up to C7. The keys above have too few others above them to fall back fully.
    [[nodiscard]] double error() const {
        std::vector<double> offsets;
        for (const Key key : Compass{keys::A0, keys::C7}.keys()) {
            offsets.push_back(m_frame->offsets()[key].value);
        }
        return rootMeanSquare(offsets);
    }

private slots:
    void init() { m_project = {.visits = {{.date = QDate(2026, 3, 18)}}}; }

    void leavesACommonPianoOnItsTargetsWithNoMeasuringRound() {
        standAt(30, {});
        passOver(true);
        qInfo("left %.2f cents RMS", error());
        QCOMPARE_LE(error(), 1.5);
        QCOMPARE(visit().tuning().settings.overpullRules, OverpullRules{});
        QVERIFY(std::ranges::all_of(pullsOf(visit(), 1),
                                    [](const auto& each) { return each.second.before.has_value(); }));
    }

    void needsNoRecordingBetweenTwoRoughPasses() {
        standAt(90, {});
        passOver(false);
        // It began before anything was heard, and its first keys showed how far there is to go.
        QVERIFY(!visit().tuning().settings.overpull);
        const double afterOne = error();
        passOver(false);
        qInfo("left %.2f cents RMS, and then %.2f", afterOne, error());
        QVERIFY(visit().tuning().settings.overpull && visit().recordings.isEmpty());
        QVERIFY(afterOne > 15 && error() < 1.5);
    }

    void learnsHowFarThisPianoFallsBack() {
        for (const StrungFrame::Build& build : {StrungFrame::Build{.give = 0.5},
                                                {.give = 1.6},
                                                {.give = 0.5, .reach = 7},
                                                {.give = 1.6, .reach = 7}}) {
            init();
            standAt(25, build);
            passOver(false);
            const double usual = error();

            init();
            standAt(25, build);
            passOver(true);
            const double learning = error();

            beginVisit(m_project, QDate(2030, 3, 18));
            standAt(25, build);
            passOver(false);
            qInfo("give %.1f, reach %.0f: %.1f cents RMS, %.1f while it learns, and %.1f at the next visit",
                  build.give, build.reach, usual, learning, error());
            QCOMPARE_LT(learning, usual * 0.7);
            QCOMPARE_LT(error(), usual * 0.6);
        }
    }

    void learnsFromTheFinePassAndKeepsTheCaps() {
        standAt(45, {.give = 2});
        passOver(false);
        QVERIFY(!lesson());
        beginPass(visit(), Pass::Kind::Fine, chart());
        for (const int midi : {57, 60, 64, 69}) {
            play(Key{midi});
        }
        const OverpullLesson offered = lesson().value();
        CHECK_NEAR(offered.rules.plainPercent, 50, 6);
        learnOverpull(visit(), offered);
        QVERIFY(!lesson());
        const OverpullPlan plan(visit().tuning().settings.overpullRules, {});
        QCOMPARE(plan.overpullFor(keys::C7, Cents{48}), OverpullRules{}.plainCap);
    }

    void learnsNothingFromKeysThatHaveNotFallenYet() {
        standAt(40, {});
        beginPass(visit(), Pass::Kind::Rough, chart());
        for (int midi = 53; midi <= 60; ++midi) {
            const Hertz first = hear(Key{midi});
            m_frame->pull(Key{midi}, Cents{10});
            keepReading(visit(), {Key{midi}, hear(Key{midi}), first, Cents{10}}, chart());
        }
        for (int midi = 57; midi <= 60; ++midi) {
            play(Key{midi});
        }
        QVERIFY(!lesson());
    }
};

RAILSBACK_TEST(OverpullTest)
#include "overpull_test.moc"
