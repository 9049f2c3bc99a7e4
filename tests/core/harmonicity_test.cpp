#include "core/scale/harmonicity.h"
#include "core/theory/typical_piano.h"
#include "core/tuning/chart.h"
#include "core/tuning/settings.h"
#include "core/words/text.h"
#include "tests/support/suite.h"

using namespace railsback;

/// Telling an instrument without inharmonicity from its measurements. electric_pianos_test begins with sound.
class HarmonicityTest : public QObject {
    Q_OBJECT

    /// Six partials of a string whose B is that share of the typical one.
    static Measurement stringOf(Key key, double stiffness) {
        const StiffString string{equalTempered(key), typical::inharmonicity(key.midi) * stiffness};
        Measurement measured{.firstPartial = string.firstPartial};
        for (int number = 1; number <= 6; ++number) {
            measured.partials.push_back({number, string.partial(number), Decibels{}, Cents{0.2}});
        }
        return measured;
    }

    static Measurements instrumentOf(double stiffness, Compass recorded = {}) {
        Measurements all;
        for (const Key key : recorded.keys()) {
            all[key] = stringOf(key, stiffness);
        }
        return all;
    }

private slots:
    void doesNotHangOnItsLimits() {
        for (const HarmonicityLimits& limits : {HarmonicityLimits{},
                                                {.mostStiffness = 0.01},
                                                {.mostStiffness = 0.04},
                                                {.leastDeviations = 3},
                                                {.leastDeviations = 10},
                                                {.highestKey = keys::A4},
                                                {.highestKey = keys::C7}}) {
            QVERIFY(isHarmonic(instrumentOf(0), limits));
            QVERIFY(!isHarmonic(instrumentOf(usualStiffnessOf(InstrumentKind::Harpsichord)), limits));
            QVERIFY(!isHarmonic(instrumentOf(1), limits));
        }
    }

    void takesTwoKeysThatCanTell() {
        QVERIFY(isHarmonic(instrumentOf(0, {keys::A4, keys::A4 + 1})));
        QVERIFY(!isHarmonic(instrumentOf(0, {keys::A4, keys::A4})));
        QVERIFY(!isHarmonic(instrumentOf(0, {keys::C6 + 1, keys::C8})));
        Measurements oneOdd = instrumentOf(0, {keys::A4, keys::A4});
        oneOdd[keys::C4] = stringOf(keys::C4, 1);
        QVERIFY(!isHarmonic(oneOdd));
    }

    void aStoredCurveWithStretchIsNotCalledFlat() {
        const Scale scale = completeScale(instrumentOf(0));
        Curve curve;
        QVERIFY(makeChart(scale, curve, {}).unstretched);
        for (const Key key : curve.compass().keys()) {
            curve[key] = typical::stretch(key.midi);
        }
        QVERIFY(Text::warningsFor(makeChart(scale, curve, {}), {}).join(' ').contains("Optimise it again"));
    }
};

RAILSBACK_TEST(HarmonicityTest)
#include "harmonicity_test.moc"
