#include "core/tuning/octave_curve.h"
#include "core/tuning/octave_types.h"
#include "core/tuning/settings.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class OctaveTypesTest : public QObject {
    Q_OBJECT

    using Fit = RegisterOctaves::Fit;

    const Scale m_scale = completeScale(exactMeasurements(demo()));

    [[nodiscard]] Curve pure(int order) const {
        return octaveCurve(m_scale, intervals::octave.at(order), intervals::octave.at(order));
    }

    /// That share of the way from 6:3 to 8:4.
    [[nodiscard]] RegisterOctaves lowBassAt(double share) const {
        Curve curve = pure(3);
        const Curve wider = pure(4);
        for (const Key key : Compass{}.keys()) {
            curve[key] += (wider[key] - curve[key]) * share;
        }
        return octavesOf(m_scale, makeChart(m_scale, curve, {})).front();
    }

    /// Every string's B is off its maker's by some per cent, as on a real piano.
    static Scale scattered(std::string_view piano, int step) {
        Measurements measured = exactMeasurements(demo(piano));
        Random random(3);
        for (const Key key : Compass{}.keys()) {
            measured[key]->inharmonicity->value *= std::exp(0.06 * random.normal());
            if ((key - keys::A0) % step != 0) {
                measured[key].reset();
            }
        }
        return completeScale(measured);
    }

    /// The largest third difference up to C6.
    static double rippleOf(const Curve& curve) {
        Cents largest;
        for (const Key key : Compass{keys::A0, keys::C6 - 3}.keys()) {
            largest =
                std::max(largest, abs(curve[key] - curve[key + 1] * 3 + curve[key + 2] * 3 - curve[key + 3]));
        }
        return largest.value;
    }

private slots:
    void namesAPureTypeInEveryRegister() {
        for (const int order : {1, 2, 3, 4}) {
            const std::vector<RegisterOctaves> all = octavesOf(m_scale, makeChart(m_scale, pure(order), {}));
            QCOMPARE(all.size(), 6);
            for (const RegisterOctaves& octaves : all) {
                QVERIFY(octaves.type == intervals::octave.at(order) && octaves.fit == Fit::Pure);
            }
            QCOMPARE(all.back().lowerKeys, (Compass{Key{81}, keys::C7}));
            QCOMPARE_LT(all.back().beats.size(), all.front().beats.size());
        }
    }

    void saysHowFarItLiesFromThatType() {
        for (const auto& [share, order, fit] : {std::tuple{0.2, 3, Fit::ALittleWide},
                                                {0.4, 3, Fit::Between},
                                                {0.6, 3, Fit::Between},
                                                {0.8, 4, Fit::ALittleNarrow},
                                                {9.0, 6, Fit::Wide},
                                                {-3.0, 1, Fit::Narrow}}) {
            QCOMPARE(lowBassAt(share).type.highPartial, order);
            QCOMPARE(lowBassAt(share).fit, fit);
        }
    }

    void givesTheBeatsOfATypicalOctave() {
        const Chart chart = makeChart(m_scale, pure(2), {});
        const RegisterOctaves middle = octavesOf(m_scale, chart).at(3);
        const auto partial = [&](Key key, int number) {
            return StiffString{chart.rows[key].target, demo().inharmonicity(key)}.partial(number);
        };
        QVERIFY(middle.beats.at(0) > Hertz{} && middle.beats.at(2) < Hertz{});
        CHECK_NEAR(middle.beats.at(1).value, 0, 0.001);
        // The beats rise steadily, so the typical one is that of D#4 or of D4.
        const Hertz atDSharp = partial(Key{75}, 3) - partial(Key{63}, 6);
        CHECK_NEAR(middle.beats.at(2) / atDSharp, 1, 0.2);
    }

    void leavesOutRegistersThatTheInstrumentLacks() {
        const Scale narrow = completeScale(Measurements(Compass{Key{48}, Key{72}}));
        const std::vector<RegisterOctaves> all =
            octavesOf(narrow, makeChart(narrow, Curve(narrow.compass()), {}));
        QVERIFY(all.size() == 2 && all[0].where == Register::Tenor);
        QCOMPARE(all[1].lowerKeys, (Compass{Key{57}, keys::C4}));
    }

    void theReferencesAreSmoothLinesNearThePureOctaves() {
        for (const auto& [piano, step] :
             {std::pair{"grand", 1}, {"spinet", 1}, {"upright", 1}, {"upright", 11}}) {
            const Scale scale = scattered(piano, step);
            for (const IntervalType type : {intervals::octave.at(2), intervals::octave.at(3)}) {
                const Curve line = referenceCurve(scale, type);
                std::vector<double> misses;
                for (const Key key : Compass{keys::A0 + 1, keys::C6}.keys()) {
                    QCOMPARE_GT(line[key + 1].value, line[key].value);
                    misses.push_back(
                        abs(line[key + 12] - line[key] - stretchForPureByLaw(scale, key, type)).value);
                }
                QCOMPARE_LT(median(misses), 1.0);
                QCOMPARE_LT(rippleOf(line), 0.05);
                QCOMPARE_GT(rippleOf(octaveCurve(scale, type, type)), 5 * rippleOf(line));
                QCOMPARE(line[keys::A4].value, 0.0);
            }
        }
    }

    void notesTheKeysNearALimit() {
        Curve curve;
        curve[keys::A0] = Cents{-45};
        curve[keys::A1] = Cents{-24};
        curve[keys::C8] = Cents{50};
        const Chart chart = makeChart(m_scale, curve, {});
        QCOMPARE(chart.nearBassLimit, (Compass{keys::A0, keys::A1}));
        QVERIFY(!chart.nearTrebleLimit);
        curve[keys::C8] = Cents{55};
        QVERIFY(makeChart(m_scale, curve, {}).nearTrebleLimit);
        // No limit holds a locked key, or a pure octave type.
        QVERIFY(!makeChart(m_scale, curve, {.locks = {{keys::C8, Cents{55}}}}).nearTrebleLimit);
        QVERIFY(!makeChart(m_scale, curve, {.method = Method::named("6:3").value()}).nearBassLimit);
    }
};

RAILSBACK_TEST(OctaveTypesTest)
#include "octave_types_test.moc"
