#include "tests/support/playing.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

/// One key checked against another. The lower is on its aim, and the upper 8 cents flat.
class LiveChecksTest : public QObject {
    Q_OBJECT

    static constexpr Key low{53};
    static constexpr Cents flat{-8};

private slots:
    void namesBothKeysAndBlamesNeither_data() {
        QTest::addColumn<int>("semitones");
        QTest::addColumn<double>("delay");
        for (const int semitones : {4, 12, 19, 24}) {
            QTest::addRow("%d together", semitones) << semitones << 0.0;
            QTest::addRow("%d upwards", semitones) << semitones << 0.7;
            QTest::addRow("%d downwards", semitones) << semitones << -0.7;
        }
    }

    void namesBothKeysAndBlamesNeither() {
        QFETCH(int, semitones);
        QFETCH(double, delay);
        const Key high = low + semitones;
        const Sound lower = stringAt(low);
        const Sound upper = stringAt(high, flat, 2);
        const std::vector<LiveReading> readings =
            Performance()
                .strike(delay < 0 ? upper : lower, Seconds{std::abs(delay)}, 1, true)
                .strike(delay < 0 ? lower : upper, Seconds{2}, 1, true)
                .readings();
        for (const LiveReading& reading : readings) {
            if (reading.hasFigure()) {
                QVERIFY(reading.key == low || reading.key == high);
                CHECK_NEAR(reading.offset.value, reading.key == low ? 0 : flat.value, 1);
            }
        }
        const HeardInterval heard = readings.back().interval.value();
        QVERIFY(heard.low == low && heard.high() == high);
        const Hertz meeting =
            StiffString{equalTempered(low), demo().inharmonicity(low)}.partial(heard.type.lowPartial);
        const Hertz aimed =
            StiffString{equalTempered(high), demo().inharmonicity(high)}.partial(heard.type.highPartial);
        CHECK_NEAR(heard.beat.value().rate.value, (transposed(aimed, flat) - meeting).value, 0.2);
        CHECK_NEAR(heard.planned.value().value, (aimed - meeting).value, 0.3);

        // Only a key that sounded alone first has a result.
        const Readings kept = keptFrom(readings);
        QCOMPARE(kept.size(), delay == 0 ? 0 : 1);
        QVERIFY(delay == 0 || kept.contains(delay < 0 ? high : low));
    }

    void namesAnOctavesType() {
        const StiffString lower{equalTempered(Key{45}), Inharmonicity{3e-4}};
        const auto widthOf = [&](int order, Cents wider) {
            const StiffString upper =
                stringThrough(order, transposed(lower.partial(2 * order), wider), Inharmonicity{3e-4});
            return Performance()
                .strike(fromTheBlow(synthesise({.string = lower})), Seconds{0.7}, 1, true)
                .strike(fromTheBlow(synthesise({.string = upper, .seed = 2})), Seconds{2.6}, 1, true)
                .readings()
                .back()
                .interval.value()
                .width.value();
        };
        using Fit = IntervalWidth::Fit;
        QCOMPARE(widthOf(2, {}), (IntervalWidth{intervals::octave.at(2)}));
        QCOMPARE(widthOf(3, {}), (IntervalWidth{intervals::octave.at(3)}));
        QCOMPARE(widthOf(2, Cents{2}), (IntervalWidth{intervals::octave.at(2), Fit::Between}));
        QCOMPARE(widthOf(1, Cents{-4}), (IntervalWidth{intervals::octave, Fit::Narrower}));
    }

    void keepsAKeysResultFromBeforeTheCheck() {
        const Key high = low + 12;
        const std::vector<LiveReading> readings = Performance()
                                                      .strike(stringAt(low, Cents{1}), Seconds{1})
                                                      .strike(stringAt(low, Cents{1}), Seconds{0}, 1, true)
                                                      .strike(stringAt(high, flat, 2), Seconds{2}, 1, true)
                                                      .readings();
        QVERIFY(readings.back().interval);
        const Readings kept = keptFrom(readings);
        QCOMPARE(kept.size(), 1);
        CHECK_NEAR(interval(equalTempered(low), kept.at(low)).value, 1, 0.1);
    }

    void takesKeysThatAreLetGoOneByOne() {
        Performance played;
        const std::vector<Key> keys{low, low + 12, low + 7, low - 12, low + 4, low + 5};
        for (const Key key : keys) {
            played.strike(stringAt(key, Cents{key.midi % 5 - 2.0}), Seconds{1});
        }
        const std::vector<LiveReading> readings = played.readings();
        QVERIFY(
            std::ranges::none_of(readings, [](const LiveReading& each) { return each.interval.has_value(); }));
        const Readings kept = keptFrom(readings);
        for (const Key key : keys) {
            CHECK_NEAR(interval(equalTempered(key), kept.at(key)).value, key.midi % 5 - 2.0, 0.1);
        }
    }

    void forgetsAKeyThatWasLetGoLongAgo() {
        Performance played;
        played.strike(stringAt(keys::A4), Seconds{1}).strike(Sound{}, Seconds{3}, 1, true);
        Performance third = played;
        third.strike(stringAt(low), Seconds{0}, 1, true)
            .strike(stringAt(low + 4, {}, 2), Seconds{1.5}, 1, true);
        QCOMPARE(third.readings().back().interval.value().high(), low + 4);
        const LiveReading quiet =
            played.strike(stringAt(keys::A4 + 3), Seconds{0.8}, 0.005F, true).readings().back();
        QVERIFY(quiet.hasFigure() && quiet.key == keys::A4 + 3);
    }

    void showsARepeatedCheckWithoutAFigureInBetween() {
        for (const int semitones : {4, 12}) {
            Sound both = stringAt(low);
            mixInto(both, stringAt(low + semitones, flat, 2));
            const std::vector<LiveReading> readings = Performance()
                                                          .strike(both, Seconds{1})
                                                          .strike(both, Seconds{0.6})
                                                          .strike(both, Seconds{0.6})
                                                          .readings();
            for (const LiveReading& reading : std::span(readings).subspan(120)) {
                QVERIFY(reading.interval && reading.interval->low == low &&
                        reading.interval->type.semitones == semitones);
            }
        }
    }
};

RAILSBACK_TEST(LiveChecksTest)
#include "live_checks_test.moc"
