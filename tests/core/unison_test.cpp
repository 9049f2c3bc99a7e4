#include "core/measure/unison.h"
#include "tests/support/program.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class UnisonTest : public QObject {
    Q_OBJECT

    static Unison resolve(const Sound& sound, int strings = 3) {
        return resolveUnison(sound.view().part(Seconds{0.1}), notesIn(sound).at(0).measurement, strings)
            .value();
    }

private slots:
    void reportsOneStringAsOne() {
        for (int midi = 21; midi <= 108; midi += 3) {
            const Unison unison = resolve(synthesise(singleString(Key{midi})));
            QVERIFY2(unison.strings.size() == 1 && unison.motion == Unison::Motion::Single && !unison.beat,
                     Key{midi}.name().c_str());
        }
    }

    void findsNoStringsInTwoPlanesOfMotionOrInEchoes() {
        int clean = 0;
        for (int midi = 36; midi <= 90; midi += 3) {
            NoteRecipe recipe = singleString(Key{midi});
            Sound muted = synthesise(recipe);
            recipe.string.firstPartial = transposed(recipe.string.firstPartial, Cents{0.3});
            recipe.impedanceRatio /= 8;
            recipe.seed += 100;
            mixInto(muted, synthesise(recipe), {}, 0.3F);
            const Unison unison = resolve(reverberated(muted));
            QVERIFY2(unison.strings.size() == 1 && unison.verdict != Unison::Verdict::Apart,
                     Key{midi}.name().c_str());
            QCOMPARE(unison.within.has_value(), unison.verdict == Unison::Verdict::Clean);
            clean += unison.within ? 1 : 0;
        }
        QCOMPARE_GT(clean, 0);
    }

    void reportsNoMoreStringsThanTheKeyHas() {
        const Sound three = synthesise({.string = {Hertz{440}, Inharmonicity{6e-4}},
                                        .unison = {{Cents{-2.5}}, {Cents{0.5}}, {Cents{2}}},
                                        .impedanceRatio = 5e-5,
                                        .length = Seconds{6}});
        QCOMPARE(resolve(three, 3).strings.size(), 3);
        QCOMPARE_LE(std::ssize(resolve(three, 2).strings), 2);
        QCOMPARE(resolve(three, 1).strings.size(), 1);
        QCOMPARE(resolve(three, 1).verdict, Unison::Verdict::OneString);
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
