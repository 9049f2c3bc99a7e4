#include "core/analysis/unison.h"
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
    static Sound uncoupled(Key key, const QList<double>& offsets) {
        Sound sound;
        for (qsizetype i = 0; i < offsets.size(); ++i) {
            const StiffString string{transposed(equalTempered(key), Cents{offsets[i]}),
                                     demo().inharmonicity(key)};
            mixInto(sound,
                    synthesise({.string = string,
                                .hiss = Decibels{-60},
                                .length = Seconds{6},
                                .seed = 5 + static_cast<std::uint64_t>(i)}),
                    {}, 0.5F - 0.1F * static_cast<float>(i));
        }
        return sound;
    }

private slots:
    void findsEachUncoupledString_data() {
        QTest::addColumn<int>("midi");
        QTest::addColumn<QList<double>>("offsets");
        QTest::newRow("two at A4") << 69 << QList{0.0, 2.0};
        QTest::newRow("three at A4") << 69 << QList{-2.0, 0.0, 2.0};
        QTest::newRow("two at A3") << 57 << QList{-3.0, 0.0};
        QTest::newRow("three at A3") << 57 << QList{-3.0, 0.0, 3.0};
        QTest::newRow("one far out at C6") << 84 << QList{0.0, 2.0, 14.0};
        QTest::newRow("two at C2") << 36 << QList{0.0, 4.0};
    }

    void findsEachUncoupledString() {
        QFETCH(int, midi);
        QFETCH(QList<double>, offsets);
        const QTemporaryDir folder;
        save(folder.filePath("note.wav"), uncoupled(Key{midi}, offsets));
        const Csv rows = run({"unison", folder.filePath("note.wav")}).csv();
        QCOMPARE(rows.size(), offsets.size());
        for (qsizetype i = 0; i < offsets.size(); ++i) {
            CHECK_NEAR(interval(equalTempered(Key{midi}), Hertz{rows.numbers("hz")[i]}).value, offsets[i], 0.2);
        }
        QCOMPARE(rows.rows[0]["motion"], "beating");
        const double beat = equalTempered(Key{midi}).value * rows.numbers("partial")[0] *
                            (offsets.back() - offsets.front()) / centsPerNeper;
        CHECK_NEAR(rows.numbers("beat_hz")[0] / beat, 1, 0.1);
    }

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
