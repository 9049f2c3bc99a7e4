#include "core/dsp/random.h"
#include "core/tuning/settings.h"
#include "tests/support/playing.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

/// One key, struck as a tuner strikes it.
class LiveFigureTest : public QObject {
    Q_OBJECT

    struct Line {
        Hertz frequency;
        double amplitude = 1;
    };

    /// Each line dies at the same pace, and begins with a phase of its own.
    static Sound linesAt(const std::vector<Line>& lines, std::uint64_t seed = 1, double decay = 3) {
        Random random(seed);
        std::vector<Mode> modes;
        modes.reserve(lines.size());
        for (const Line& line : lines) {
            modes.push_back({{-decay, turn * line.frequency.value},
                             std::polar(0.1 * line.amplitude, random.uniform(0, turn))});
        }
        Sound sound{std::vector<float>(132300)};
        addModes(sound.samples, sound.rate, modes);
        return sound;
    }

    /// Six partials of A3, of which the third lies 4 cents sharp of the law.
    static Sound unevenA3(const std::vector<double>& amplitudes) {
        const StiffString string{Hertz{220}, Inharmonicity{3e-4}};
        std::vector<Line> lines;
        for (int n = 1; n <= 6; ++n) {
            lines.push_back({transposed(string.partial(n), Cents{n == 3 ? 4.0 : 0}), amplitudes.at(n - 1)});
        }
        return linesAt(lines, 1, 1);
    }

private slots:
    void staysUpThroughFourBlowsASecond_data() {
        QTest::addColumn<bool>("held");
        QTest::newRow("damped") << false;
        QTest::newRow("ringing") << true;
    }

    void staysUpThroughFourBlowsASecond() {
        QFETCH(bool, held);
        for (const int midi : {21, 22, 33, 45, 57, 69, 84, 96, 105, 108}) {
            Performance played;
            for (int blow = 0; blow < 8; ++blow) {
                played.strike(stringAt(Key{midi}, Cents{-3}, blow + 1), Seconds{0.25},
                              blow % 2 == 0 ? 1 : 0.35F, held);
            }
            const std::vector<LiveReading> readings = played.readings();
            for (Seconds time = Performance::lead + Seconds{0.5}; time < played.end(); time += liveHop) {
                const LiveReading& reading = readingAt(readings, time);
                QVERIFY2(reading.hasFigure() && reading.key.midi == midi && reading.playing && !reading.faded &&
                             !reading.bands.empty() && abs(reading.offset + Cents{3}) < Cents{1},
                         qPrintable(QString("%1 in state %2 at %3 s: %4")
                                        .arg(midi)
                                        .arg(static_cast<int>(reading.state))
                                        .arg(time.value)
                                        .arg(reading.offset.value)));
            }
            CHECK_NEAR(interval(equalTempered(Key{midi}), keptFrom(readings).at(Key{midi})).value, -3, 1);
        }
    }

    void marksEachBlowAndTellsHowFarTestBlowsSankTheString() {
        const Key key = keys::A4;
        Performance played;
        played.strike(stringAt(key, Cents{-2}), Seconds{1}, 0.3F)
            .strike(stringAt(key, Cents{1}), Seconds{0.8}, 0.3F);
        played.strike(stringAt(key, Cents{0.5}), Seconds{0.7}).strike(stringAt(key, Cents{0}), Seconds{0.7});
        QVERIFY(!played.readings().back().fall);
        played.strike(stringAt(key, Cents{-0.4}), Seconds{1}, 0.3F);
        const LiveReading last = played.readings().back();
        const std::vector<double> expected{-2, 1, 0.5, 0, -0.4};
        QCOMPARE(last.marks.size(), expected.size());
        for (std::size_t i = 0; i < expected.size(); ++i) {
            CHECK_NEAR(last.marks[i].offset.value, expected[i], 0.1);
            QCOMPARE(last.marks[i].hard, i == 2 || i == 3);
        }
        CHECK_NEAR(last.fall.value().value, 1.4, 0.1);

        const LiveReading next = played.strike(stringAt(key + 1), Seconds{1}).readings().back();
        QVERIFY(next.marks.size() == 1 && !next.fall);
    }

    void keepsTheLastFigureOfAKeyThatIsPulledAtEveryBlow() {
        Performance played;
        for (int cents = 8; cents >= -1; --cents) {
            played.strike(stringAt(Key{57}, Cents{1} * cents), Seconds{0.25});
        }
        const std::vector<LiveReading> readings = played.readings();
        QCOMPARE(keptFrom(readings).at(Key{57}), readings.back().firstPartial);
        CHECK_NEAR(readings.back().offset.value, -1, 0.6);
    }

    void readsZeroOnTheTargetWhicheverPartialsAreLoud() {
        const Key key{57};
        Measurements measured;
        measured[key] =
            notesIn(Performance().strike(unevenA3({1, 1, 1, 1, 1, 1}), Seconds{3}).sound()).at(0).measurement;
        const Scale scale = completeScale(measured);
        Aims aims = aimsOf(scale, makeChart(scale, Curve(), {}));
        aims[key].target = measured[key]->firstPartial;
        for (const Sound& note :
             {unevenA3({1, 0.5, 0.01, 0.3, 0.2, 0.1}), unevenA3({0.2, 0.1, 1, 0.1, 0.05, 0.05})}) {
            for (const std::optional<int> partial : {std::optional<int>(), {3}}) {
                const LiveReading reading =
                    Performance().strike(note, Seconds{1.2}).readings(aims, {.partial = partial}).at(140);
                QCOMPARE(reading.key, key);
                CHECK_NEAR(reading.offset.value, 0, 0.1);
            }
        }
    }

    void readsOnePartialOnRequest() {
        const Performance played = Performance().strike(unevenA3({1, 1, 0.3, 1, 1, 1}), Seconds{1.2});
        const auto with = [&](std::optional<int> partial) {
            return played.readings(equalAims(standardPitch), {.partial = partial}).at(140);
        };
        const LiveReading all = with({});
        const LiveReading third = with(3);
        QVERIFY(!all.onePartial && third.onePartial && third.mainBand.partial == 3);
        QCOMPARE(std::ranges::count(third.bands, 3, &StrobeBand::partial), 1);
        CHECK_NEAR((third.offset - all.offset).value, 4, 0.4);
        QVERIFY(!with(9).onePartial);
        QCOMPARE(with(9).offset, all.offset);
    }

    void movesTheMainBandWithTheFigureAndNeverTooFast() {
        for (const int midi : {30, 69, 105}) {
            double slower = 0;
            for (const double cents : {1.0, 5.0, 25.0}) {
                const auto turnsAt = [&](double offset) {
                    const std::vector<LiveReading> readings =
                        Performance().strike(stringAt(Key{midi}, Cents{offset}), Seconds{1.1}).readings();
                    return (readings[150].mainBand.turns - readings[100].mainBand.turns) * 2;
                };
                const double speed = turnsAt(cents);
                QVERIFY2(speed > slower && turnsAt(-cents) < -slower,
                         qPrintable(QString("%1 %2 %3").arg(midi).arg(speed).arg(turnsAt(-cents))));
                // Half the frame rate of a screen that shows only 24 frames a second.
                QCOMPARE_LT(speed, 12.0);
                slower = speed;
            }
        }
        CHECK_NEAR(Performance()
                       .strike(stringAt(keys::A4, Cents{4}), Seconds{1})
                       .readings()
                       .at(120)
                       .mainBand.speed.value,
                   1.02, 0.03);
    }

    void showsTheMiddleOfStringsThatBeat() {
        for (const double weaker : {1.0, 0.7}) {
            for (const Seconds gap : {Seconds{0.4}, Seconds{1}}) {
                Performance played;
                for (int blow = 0; blow < 8; ++blow) {
                    played.strike(linesAt({{Hertz{1758.5}}, {Hertz{1761.5}, weaker}}, blow + 1), gap);
                }
                std::vector<double> figures;
                int beating = 0;
                for (const LiveReading& reading : played.readings()) {
                    if (reading.hasFigure()) {
                        QCOMPARE(reading.key, Key{93});
                        figures.push_back(reading.offset.value);
                        beating += reading.beating ? 1 : 0;
                    }
                }
                const auto [lowest, highest] = std::ranges::minmax(figures);
                qInfo("%.2f to %.2f cents, beating %d of %zu", lowest, highest, beating, figures.size());
                QCOMPARE_LE(highest - lowest, 1.5);
                QCOMPARE_LE(std::max(-lowest, highest), 1.5);
                QCOMPARE_GT(beating, std::ssize(figures) / 2);
            }
        }
        QVERIFY(std::ranges::none_of(Performance().strike(stringAt(Key{93}), Seconds{1}).readings(),
                                     &LiveReading::beating));
    }

    void zoomsInOnAFalseBeatAndOnAStringFarOff() {
        const Hertz target = equalTempered(Key{93});
        const Sound note = linesAt(
            {{target}, {transposed(target, Cents{6}), 0.7}, {transposed(target, Cents{-45}), 0.3}}, 1, 1.5);
        const LiveReading reading = Performance().strike(note, Seconds{1.4}).readings().at(170);
        QVERIFY(reading.zoom);
        const auto levelAt = [&](double cents) {
            return reading.zoom->levels
                .at(std::lround((ZoomedSpectrum::positionOf(Cents{cents}) + 1) / 2 *
                                (ZoomedSpectrum::points - 1)))
                .value;
        };
        CHECK_NEAR(levelAt(0), 0, 1);
        CHECK_NEAR(levelAt(6), -3, 1);
        CHECK_NEAR(levelAt(-45), -10.5, 1.5);
        QCOMPARE_LT(std::max(levelAt(3), levelAt(-20)), -25.0);
        QVERIFY(!Performance().strike(stringAt(keys::C6 - 1), Seconds{1}).readings().at(120).zoom);
    }

    void tradesSteadinessForSpeed() {
        // Echoes make the note waver, and at 1.5 s the string is pulled by 0.6 cent without a new blow.
        Sound note{std::vector<float>(110000)};
        const StiffString string{Hertz{440}, Inharmonicity{7e-4}};
        double turns = 0;
        for (std::size_t i = 0; i < note.samples.size(); ++i) {
            turns += frequencyRatio(Cents{i > 66150 ? 0.6 : 0}) / note.rate.value;
            for (int n = 1; n <= 6; ++n) {
                note.samples[i] += static_cast<float>(0.1 / n * std::exp(-turns) *
                                                      std::sin(turn * string.partial(n).value * turns));
            }
        }
        const Performance played = Performance().strike(reverberated(note), Seconds{2.4});
        std::vector<double> followed;
        for (const Steadiness steadiness : {Steadiness::Quick, Steadiness::Normal, Steadiness::Steady}) {
            const std::vector<LiveReading> readings = played.readings(equalAims(standardPitch), {steadiness});
            followed.push_back(
                (readingAt(readings, Seconds{2.5}).offset - readingAt(readings, Seconds{2}).offset).value);
        }
        qInfo("%.2f, %.2f and %.2f cent", followed[0], followed[1], followed[2]);
        QVERIFY(followed[0] > followed[1] && followed[1] > followed[2]);
        CHECK_NEAR(followed[0], 0.6, 0.25);
    }

    void hearsA4ThroughRumble() {
        for (const double hertz : {18.0, 22.0, 27.5, 30.0}) {
            Sound sound = Performance()
                              .strike(stringAt(keys::A4), Seconds{1})
                              .strike(stringAt(keys::A4), Seconds{2})
                              .sound();
            mixInto(sound, sine(Hertz{hertz}, sound.duration(), 0.3F));
            int figures = 0;
            for (const LiveReading& reading :
                 Tracker(sound.rate, equalAims(standardPitch)).feed(sound.samples)) {
                QVERIFY(reading.state == LiveReading::State::Blank ||
                        (reading.hasFigure() && reading.key == keys::A4));
                QCOMPARE_LE(abs(reading.offset).value, 1.0);
                figures += reading.hasFigure() ? 1 : 0;
            }
            QCOMPARE_GT(figures, 275);
        }
    }

    void saysThatANoteIsTooQuietButNotThatNoiseIs() {
        const auto statesOf = [](Key key, Decibels level) {
            Sound sound = noise(Seconds{3}, Decibels{-40});
            mixInto(sound, stringAt(key), Seconds{1}, static_cast<float>(amplitudeOf(level)));
            QSet<LiveReading::State> states;
            for (const LiveReading& reading :
                 Tracker(sound.rate, equalAims(standardPitch)).feed(sound.samples)) {
                states << reading.state;
            }
            return states;
        };
        for (const Key key : {Key{45}, keys::A4, Key{93}}) {
            // On the way from plain to inaudible there is a stretch in which it says so.
            QVERIFY(!statesOf(key, Decibels{-10}).contains(LiveReading::State::TooQuiet));
            int told = 0;
            for (int level = -24; level >= -48; level -= 2) {
                told +=
                    statesOf(key, Decibels{static_cast<double>(level)}).contains(LiveReading::State::TooQuiet)
                        ? 1
                        : 0;
            }
            QVERIFY2(told > 0, key.name().c_str());
        }
        QCOMPARE(statesOf(keys::A4, Decibels{-200}), QSet{LiveReading::State::Blank});
    }

    void readsOnThroughAKnock() {
        Sound sound = Performance().strike(stringAt(Key{57}, Cents{2}), Seconds{2.5}).sound();
        mixInto(sound, knock(1), Seconds{1.5}, 0.3F);
        const std::vector<LiveReading> readings =
            Tracker(sound.rate, equalAims(standardPitch)).feed(sound.samples);
        for (const LiveReading& reading : std::span(readings).subspan(80)) {
            QVERIFY(reading.hasFigure() && reading.key == Key{57});
            CHECK_NEAR(reading.offset.value, 2, 0.3);
        }
        QCOMPARE(readingAt(readings, Seconds{2.5}).state, LiveReading::State::Live);
    }
};

RAILSBACK_TEST(LiveFigureTest)
#include "live_figure_test.moc"
