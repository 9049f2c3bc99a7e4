#include "core/theory/typical_piano.h"
#include "core/tuning/settings.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class PitchRaiseTest : public QObject {
    Q_OBJECT

    /// C, E and G of each octave, each `flatness` below an equal-tempered chart at `a4`.
    static Chart chartOf(const std::function<double(Key)>& flatness, Hertz a4 = standardPitch) {
        Measurements measured = exactMeasurements(demo());
        for (const Key key : Compass{}.keys()) {
            measured[key]->firstPartial = transposed(equalTempered(key, a4), Cents{-flatness(key)});
            if (!QList{0, 4, 7}.contains(key.pitchClass())) {
                measured[key].reset();
            }
        }
        return makeChart(completeScale(measured, {.lastWoundKey = Key{48}}), Curve(),
                         {.a4 = a4, .overpull = true});
    }

private slots:
    void pullsEachSectionByItsShare() {
        const Chart chart = chartOf([](Key) { return 30; });
        CHECK_NEAR(chart.rows[Key{48}].overpull->value, 3.6, 1e-6);
        CHECK_NEAR(chart.rows[Key{49}].overpull->value, 7.5, 1e-6);
        CHECK_NEAR(chart.rows[Key{100}].overpull->value, 9.9, 1e-6);
        const PitchAdvice advice = adviseOnPitch(chart);
        // The piano's A4 is judged on a typical stretch, which this chart lacks.
        CHECK_NEAR(advice.flatness.value().value, 30, 0.5);
        QVERIFY(advice.plan == PitchAdvice::Plan::RoughPass && advice.atRisk.empty());
        QCOMPARE(adviseOnPitch(chartOf([](Key) { return 3; })).plan, PitchAdvice::Plan::FineTuning);
    }

    void goesByTheRegionAndNotByOneString() {
        const Chart chart = chartOf([](Key key) {
            return key == keys::C4 ? 90 : key == keys::C4 + 12 ? -25 : 20;
        });
        CHECK_NEAR(chart.rows[keys::C4].overpull->value, 5, 0.01);
        CHECK_NEAR(chart.rows[keys::C4 + 12].overpull->value, 5, 0.01);
        const Chart sloping = chartOf([](Key key) { return (key.midi - 21) / 2.0; });
        CHECK_NEAR(sloping.rows[Key{61}].overpull->value, 5, 0.5);
    }

    void capsAndWarnsFarBelowPitch() {
        const Chart chart = chartOf([](Key) { return 140; });
        QCOMPARE(chart.rows[keys::A0].overpull->value, 15.0);
        QCOMPARE(chart.rows[keys::C8].overpull->value, 25.0);
        const PitchAdvice advice = adviseOnPitch(chart);
        QVERIFY(advice.plan == PitchAdvice::Plan::TwoRoughPasses && advice.cappedKeys == 88 &&
                !advice.atRisk.empty());
    }

    void lowersTooAndAimsAtAnyPitch() {
        CHECK_NEAR(chartOf([](Key) { return -20; }).rows[keys::A0].overpull->value, -5, 1e-6);
        QVERIFY(std::ranges::all_of(chartOf([](Key) { return 6; }, Hertz{435}).rows,
                                    [](const ChartRow& row) { return *row.overpull > Cents{0}; }));
    }
};

RAILSBACK_TEST(PitchRaiseTest)
#include "pitch_raise_test.moc"
