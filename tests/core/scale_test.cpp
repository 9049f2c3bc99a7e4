#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class ScaleTest : public QObject {
    Q_OBJECT

    static double errorOf(const Scale& scale, Key key) {
        return std::abs(std::log(scale.keys[key].inharmonicity.value / demo().inharmonicity(key)));
    }

private slots:
    void fillsMissingKeysAndKeepsTheJump() {
        Measurements measured = exactMeasurements(demo());
        const Key lastWound = demo().lastWoundKey;
        for (const Key key : {keys::A0, lastWound - 1, lastWound + 2, Key{70}, keys::C8}) {
            measured[key].reset();
        }
        const Scale scale = completeScale(measured);
        QCOMPARE(scale.model.lastWoundKey, lastWound);
        for (const Key key : {keys::A0, lastWound - 1, lastWound + 2, Key{70}, keys::C8}) {
            QVERIFY(!scale.keys[key].inharmonicityMeasured);
            QCOMPARE_LT(errorOf(scale, key), 0.06);
        }
        QCOMPARE_GT(scale.model.trend[lastWound + 1].value / scale.model.trend[lastWound].value, 1.8);
    }

    void usesAGivenBreakWhereKeysAreFew() {
        const Scale scale =
            completeScale(exactMeasurements(demo(), {Key{21}, Key{33}, Key{45}, Key{52}, Key{60}, Key{72}}),
                          {.lastWoundKey = demo().lastWoundKey});
        QCOMPARE_GT(scale.model.trend[Key{49}].value / scale.model.trend[Key{48}].value, 1.5);
    }

    void isNotBentByOneWrongKey() {
        Measurements measured = exactMeasurements(demo());
        measured[Key{65}]->inharmonicity->value *= 4;
        measured[Key{66}].reset();
        QCOMPARE_LT(errorOf(completeScale(measured), Key{66}), 0.04);
    }

    void believesAWellMeasuredKeyAtAnyHeight() {
        Measurements measured = exactMeasurements(demo());
        measured[keys::C7]->inharmonicity->value *= 1.15;
        measured[keys::C7 + 2]->inharmonicity->value *= 1.15;
        measured[keys::C7 + 2]->inharmonicityUncertainty = 0.15;
        const Scale scale = completeScale(measured);
        QCOMPARE(scale.keys[keys::C7].inharmonicity.value, *measured[keys::C7]->inharmonicity);
        QCOMPARE_LT(errorOf(scale, keys::C7 + 2), 0.04);
    }

    void oneWrongFitMakesNoHarpsichord() {
        Measurements measured = exactMeasurements(demo(), {keys::A4, keys::C6});
        measured[keys::C6]->inharmonicity->value /= 30;
        QVERIFY(!isLightlyStrung(suggestKind(measured)));
        measured[keys::A4]->inharmonicity->value /= 30;
        QCOMPARE(suggestKind(measured), InstrumentKind::Harpsichord);
    }

    void goesByTheGivenKindBeforeAKeyIsHeard() {
        const Scale scale = completeScale({}, {.kind = InstrumentKind::Harpsichord});
        QVERIFY(scale.model.noWoundStrings && !scale.model.lastWoundKey);
        QCOMPARE_LT(scale.keys[keys::A4].inharmonicity.value.value, 1e-4);
        QVERIFY(!completeScale(exactMeasurements(demo()), {.noWoundStrings = true}).model.lastWoundKey);
    }

    void admitsItsDoubtFarFromRecordedKeys() {
        const Scale scale = completeScale(exactMeasurements(demo(), Compass{keys::C4, keys::C4 + 12}.keys()));
        QCOMPARE_GT(scale.keys[keys::A0].inharmonicity.uncertainty, 0.5);
        QCOMPARE_LT(scale.keys[keys::A4].inharmonicity.uncertainty, 0.01);
        QCOMPARE(uncoveredRanges(scale).at(0), (Compass{keys::A0, Key{47}}));
        QCOMPARE_LT(mostInformativeKey(scale).value().midi, 36);
        QVERIFY(uncoveredRanges(completeScale(exactMeasurements(demo()))).empty());
    }
};

RAILSBACK_TEST(ScaleTest)
#include "scale_test.moc"
