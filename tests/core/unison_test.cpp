#include "core/measure/unison.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class UnisonTest : public QObject {
    Q_OBJECT

    static Unison resolve(const Sound& sound) {
        return resolveUnison(sound.view().part(Seconds{0.1}), notesIn(sound).at(0).measurement).value();
    }

    /// Each string on a bridge of its own, with its own phases and colour.
private slots:
    void reportsOneStringAsOne() {
        for (int midi = 21; midi <= 108; midi += 3) {
            const Unison unison = resolve(synthesise(singleString(Key{midi})));
            QVERIFY2(unison.strings.size() == 1 && unison.motion == Unison::Motion::Single && !unison.beat,
                     Key{midi}.name().c_str());
        }
    }

    void tellsCoupledStringsByNakamurasCriterion() {
        const auto pair = [](double cents, double impedanceRatio) {
            return resolve(synthesise({.string = {Hertz{440}, Inharmonicity{7e-4}},
                                       .unison = {{Cents{-cents / 2}}, {Cents{cents / 2}, 0.8}},
                                       .impedanceRatio = impedanceRatio,
                                       .length = Seconds{6}}));
        };
        // One cent is a ΔL/L of 5.8e-4.
        QCOMPARE(pair(1, 3e-4).motion, Unison::Motion::Beating);
        QCOMPARE(pair(1, 9e-4).motion, Unison::Motion::Coupled);
        const Unison locked = pair(1, 1.5e-3);
        QCOMPARE(locked.motion, Unison::Motion::Coupled);

        QVERIFY(!locked.strings[0].offset && !locked.beat);
    }
};

RAILSBACK_TEST(UnisonTest)
#include "unison_test.moc"
