#include "core/synthesis/synthetic_note.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

/// The live display on recorded pianos, in a house in which people live.
class HouseTest : public QObject {
    Q_OBJECT

    static constexpr std::array acrossTheKeyboard{Key{30}, Key{41}, Key{50}, Key{58},
                                                  Key{65}, Key{77}, Key{88}};

    static Sound blowOf(const QString& piano, Key key) {
        return fromTheBlow(load(noteFileOf(piano, key.midi)));
    }
    static Sound noiseNamed(const QString& name) { return load(shared("noises/" + name + ".flac")); }

    static std::vector<LiveReading> shown(const Sound& sound, const ReadingOptions& options = {}) {
        Tracker tracker(sound.rate, equalAims(standardPitch));
        tracker.setOptions(options);
        return tracker.feed(sound.samples);
    }

    /// With the parameters multiplied by that factor.
    static ReadingOptions scaledBy(double factor) {
        ReadingOptions options;
        BlowSigns& signs = options.blowSigns;
        for (double* each :
             {&signs.plainBlow, &signs.faintness.cost, &signs.faintness.to, &signs.slowness.cost,
              &signs.wavering.cost, &signs.thinness.cost, &signs.uncertainOnset, &signs.leastDoubtOfB,
              &signs.oddString, &signs.shareInTheTouch, &options.course.stray.value,
              &options.course.strayWhenLoud.value, &options.course.leastShare, &options.course.recent.value,
              &options.course.inertia, &options.secondKey.faintest.value}) {
            *each *= factor;
        }
        options.secondKey.doubtful *= std::sqrt(factor);
        options.secondKey.unlikely = std::pow(options.secondKey.unlikely, factor);
        return options;
    }

    static void addRowsWithParameters() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<double>("factor");
        QTest::newRow("steinway-b") << "steinway-b" << 1.0;
        QTest::newRow("upright") << "upright" << 1.0;
        QTest::newRow("home-upright") << "home-upright" << 1.0;
        QTest::newRow("smaller parameters") << "steinway-b" << 0.8;
        QTest::newRow("larger parameters") << "upright" << 1.25;
    }

    /// Each key is struck twice, and a pause follows.
    static Performance firstCheckOf(const QString& piano) {
        Performance played;
        for (const Key key : acrossTheKeyboard) {
            const Sound note = blowOf(piano, key);
            played.strike(note, Seconds{1.3})
                .strike(note, Seconds{2}, 0.7F)
                .strike(Sound{}, Seconds{3}, 1, true);
        }
        return played;
    }

    /// `other` repeats from the first blow on.
    static Sound with(Sound sound, const Sound& other, Decibels againstThePiano) {
        const std::size_t length = sound.samples.size();
        for (Seconds start = Performance::lead + Seconds{0.5};
             start < Seconds{static_cast<double>(length) / sound.rate.value}; start += other.duration()) {
            mixInto(sound, fromTheBlow(other), start, static_cast<float>(amplitudeOf(againstThePiano)));
        }
        sound.samples.resize(length);
        return sound;
    }

    static void compareKept(const std::vector<LiveReading>& readings, const Readings& expected, Cents within) {
        const Readings kept = keptFrom(readings);
        QCOMPARE(kept.size(), expected.size());
        for (const auto& [key, pitch] : expected) {
            QVERIFY2(kept.contains(key) && abs(interval(pitch, kept.at(key))) < within, key.name().c_str());
        }
    }

    /// Whether a figure is of a key that was not played, or as far off as a pull.
    static bool isWrong(const LiveReading& reading, const Readings& expected) {
        return !expected.contains(reading.key) ||
               abs(interval(expected.at(reading.key), reading.firstPartial)) > leastPullOf(reading.key);
    }

    static void checkFigures(const std::vector<LiveReading>& readings, const Readings& expected) {
        for (const LiveReading& reading : readings) {
            QVERIFY2(!reading.steady || !isWrong(reading, expected),
                     qPrintable(QString("%1 at %2 s").arg(reading.key.name().c_str()).arg(reading.time.value)));
        }
    }

private slots:
    void initTestCase() { REQUIRE_SHARED() }

    void takesNoTalkOrActionForABlow_data() { addRowsWithParameters(); }

    void takesNoTalkOrActionForABlow() {
        QFETCH(QString, piano);
        QFETCH(double, factor);
        const Sound quiet = firstCheckOf(piano).sound();
        const Readings expected = keptFrom(shown(quiet));
        QCOMPARE(expected.size(), acrossTheKeyboard.size());
        Sound action;
        for (const char* name : {"release-036", "pedal", "release-084", "release-060"}) {
            mixInto(action, fromTheBlow(noiseNamed(name)), action.duration() + Seconds{0.3});
        }
        for (const Sound& other : {noiseNamed("talk"), action}) {
            const std::vector<LiveReading> readings =
                shown(with(quiet, other, Decibels{-20}), scaledBy(factor));
            // A word that begins just before a blow can hide it.
            CHECK_NEAR(readings.back().blow, 2 * std::ssize(acrossTheKeyboard) - 0.5, 0.5);
            compareKept(readings, expected, Cents{1.5});
            checkFigures(readings, expected);
            QVERIFY(
                std::ranges::none_of(readings, [](const LiveReading& each) { return each.fall.has_value(); }));
        }
    }

    void savesNothingOfATuningFork() {
        Sound fork{std::vector<float>(176400)};
        addModes(fork.samples, fork.rate, std::vector<Mode>{{{-0.25, turn * standardPitch.value}, 0.1}});
        const std::vector<LiveReading> readings = Performance().strike(fork, Seconds{4}).readings();
        QVERIFY(readings.back().steadyTone && keptFrom(readings).empty());
        CHECK_NEAR(readings.back().offset.value, 0, 0.05);
    }

    void followsAPullInSteadyNoise() {
        for (const Key key : {Key{33}, Key{45}, Key{60}}) {
            const auto keptAfter = [&](Cents pull) {
                Sound sound =
                    Performance()
                        .strike(pulled(blowOf("steinway-b", key), pull, Seconds{1.2}, Seconds{0.3}), Seconds{3})
                        .sound();
                mixInto(sound, noise(sound.duration(), Decibels{-44}));
                return keptFrom(shown(sound)).at(key);
            };
            CHECK_NEAR(interval(keptAfter({}), keptAfter(Cents{6})).value, 6, 2);
        }
    }

    void savesNothingOfAPhoneCall() {
        for (const Sound& call :
             {noiseNamed("talk"), speech(Hertz{110}, Seconds{20}, 1), speech(Hertz{210}, Seconds{20}, 2)}) {
            QVERIFY(
                keptFrom(Performance().strike(fromTheBlow(call), call.duration(), 1, true).readings()).empty());
        }
    }

    void readsThroughPluckedStrings_data() { addPianoRows({"steinway-b", "upright", "home-upright"}); }

    void readsThroughPluckedStrings() {
        QFETCH(QString, piano);
        Random hand(4);
        Performance guitar;
        for (std::uint64_t pluck = 1; pluck <= 20; ++pluck) {
            const Hertz pitch = transposed(Hertz{82}, Cents{hand.uniform(0, 3200)});
            guitar.strike(fromTheBlow(synthesise(
                              {.string = {pitch, Inharmonicity{2e-5}}, .length = Seconds{1}, .seed = pluck})),
                          Seconds{hand.uniform(0.3, 0.8)});
        }
        const Sound quiet = firstCheckOf(piano).sound();
        const Readings expected = keptFrom(shown(quiet));
        const std::vector<LiveReading> readings = shown(with(quiet, guitar.sound(), Decibels{-20}));
        const std::vector<LiveReading> alone = shown(quiet);
        double live = 0;
        int right = 0;
        int wrong = 0;
        for (std::size_t i = 0; i < alone.size(); ++i) {
            const LiveReading& reading = readings[i];
            if (alone[i].state == LiveReading::State::Live) {
                ++live;
                right += reading.hasFigure() && !isWrong(reading, expected) ? 1 : 0;
            }
            wrong += reading.steady && isWrong(reading, expected) ? 1 : 0;
        }
        qInfo("a right figure for %.3f of the time, and a steady wrong one for %.3f", right / live,
              wrong / live);
        // A pluck that falls together with a blow can pass for a second key.
        QCOMPARE_GE(right / live, 0.75);
        QCOMPARE_LE(wrong / live, 0.005);
    }

    void readsThroughAHum_data() { addPianoRows({"steinway-b", "upright"}); }

    void readsThroughAHum() {
        QFETCH(QString, piano);
        // The hum lies at the key's pitch, an octave below it, or an octave above it.
        for (const auto& [midi, hums, level] :
             {std::tuple{77, 77, -34.0}, {89, 77, -26.0}, {65, 77, -26.0}, {46, 46, -26.0}, {58, 58, -30.0}}) {
            const Key key{midi};
            Sound sound = Performance().strike(blowOf(piano, key), Seconds{6}, 1, true).sound();
            const Readings expected = keptFrom(shown(sound));
            mixInto(sound, sine(equalTempered(Key{hums}), sound.duration()), {},
                    static_cast<float>(amplitudeOf(Decibels{level})));
            const std::vector<LiveReading> readings = shown(sound);
            compareKept(readings, expected, Cents{1});
            checkFigures(readings, expected);
        }
    }

    void keepsTheSameHoweverLongAKeyIsHeld_data() { addPianoRows({"steinway-b", "upright", "home-upright"}); }

    void keepsTheSameHoweverLongAKeyIsHeld() {
        QFETCH(QString, piano);
        std::vector<double> changes;
        for (Key key{24}; key < keys::C8; key = key + 3) {
            const auto keptAfter = [&](Seconds held) {
                return keptFrom(Performance()
                                    .strike(blowOf(piano, key), held)
                                    .strike(Sound{}, Seconds{1}, 1, true)
                                    .readings());
            };
            const Readings brief = keptAfter(Seconds{1.2});
            const Readings held = keptAfter(Seconds{3.4});
            QVERIFY2(brief.size() == 1 && held.size() == 1, key.name().c_str());
            changes.push_back(abs(interval(brief.begin()->second, held.begin()->second)).value);
        }
        // A dying note can leave its pitch just as a late pull does.
        const auto moved = std::ranges::count_if(changes, [](double cents) { return cents > 0.1; });
        qInfo("%td of %zu keys differ, by up to %.1f cents", moved, changes.size(), std::ranges::max(changes));
        QCOMPARE_LE(moved, 2);
    }

    void keepsTheFigureAfterALatePull() {
        for (const Key key : {Key{36}, Key{48}, Key{60}, Key{64}, keys::A4}) {
            const Sound note = blowOf("steinway-b", key);
            const Hertz before = keptFrom(Performance().strike(note, Seconds{3}).readings()).at(key);
            for (const Cents pull : {Cents{-3}, Cents{10}}) {
                const Readings kept =
                    keptFrom(Performance()
                                 .strike(pulled(note, pull, Seconds{1.5}, Seconds{0.2}), Seconds{3})
                                 .readings());
                CHECK_NEAR(interval(before, kept.at(key)).value, pull.value, 1);
            }
        }
    }

    void tellsAFallFromASecondString_data() { addPianoRows({"steinway-b", "upright"}); }

    void tellsAFallFromASecondString() {
        QFETCH(QString, piano);
        for (const Key key : {Key{45}, Key{60}, Key{72}}) {
            const Sound note = blowOf(piano, key);
            const auto testedTo = [&](Cents after) {
                const Sound fallen = bent(note, after);
                return Performance()
                    .strike(note, Seconds{1}, 0.4F)
                    .strike(fallen, Seconds{0.5})
                    .strike(fallen, Seconds{0.5})
                    .strike(fallen, Seconds{1.2}, 0.4F);
            };
            CHECK_NEAR(testedTo(Cents{-2}).readings().back().fall.value().value, 2, 0.4);
            Sound unison = note;
            mixInto(unison, bent(note, Cents{-5}));
            for (const LiveReading& reading :
                 testedTo({}).strike(unison, Seconds{1}, 0.3F).strike(unison, Seconds{1}, 0.3F).readings()) {
                QCOMPARE_LT(abs(reading.fall.value_or(Cents{})).value, 0.4);
            }
        }
    }

    void namesRunsOfChecksThatShareKeys_data() { addRowsWithParameters(); }

    void namesRunsOfChecksThatShareKeys() {
        QFETCH(QString, piano);
        QFETCH(double, factor);
        int missed = 0;
        for (const Key bass : {Key{37}, Key{44}, Key{49}, Key{53}}) {
            // A third, its tenth, the octave between their upper keys, the seventeenth, and a sixth.
            const std::vector<std::pair<int, int>> run{{0, 4}, {0, 16}, {4, 16}, {0, 28}, {0, 9}};
            Performance played;
            for (const auto& [low, high] : run) {
                played.strike(together(blowOf(piano, bass + low), blowOf(piano, bass + high), Seconds{2.5}),
                              Seconds{2});
            }
            const std::vector<LiveReading> readings = shown(played.sound(), scaledBy(factor));
            Seconds time = Performance::lead + Seconds{1.5};
            for (const auto& [low, high] : run) {
                const std::optional<HeardInterval>& heard = readingAt(readings, time).interval;
                // An almost pure octave can sound just like its lower key.
                QVERIFY2(heard ? heard->low == bass + low && heard->high() == bass + high : high - low == 12,
                         qPrintable(QString("%1 and %2").arg(bass.midi + low).arg(bass.midi + high)));
                missed += heard ? 0 : 1;
                time += Seconds{2};
            }
            QCOMPARE_LE(std::ssize(keptFrom(readings)), missed);
        }
        QCOMPARE_LE(missed, 1);
    }

    void leavesAThirdForTheOctaveOfItsUpperKey() {
        const Csv rows = run({"follow", shared("faults/interval-sticks.flac"), "--intervals"}).csv();
        QCOMPARE(rows.rows.front()["low_note"] + rows.rows.front()["high_note"], "F4A4");
        QCOMPARE(rows.rows.back()["low_note"] + rows.rows.back()["high_note"], "A3A4");
    }

    void averagesAFanOut_data() { addPianoRows({"steinway-b", "upright", "home-upright"}); }

    void averagesAFanOut() {
        QFETCH(QString, piano);
        for (const Key key : {Key{45}, Key{57}, Key{72}}) {
            const Sound note = blowOf(piano, key);
            const auto meanFigureOf = [](const Sound& sound) {
                const std::vector<LiveReading> readings = Performance().strike(sound, Seconds{2}).readings();
                Cents sum;
                for (const LiveReading& reading : std::span(readings).subspan(100, 140)) {
                    sum += reading.offset;
                }
                return sum.value / 140;
            };
            for (const double depth : {0.2, -0.2}) {
                CHECK_NEAR(meanFigureOf(underAFan(note, Cents{2}, depth)), meanFigureOf(note),
                           key == Key{57} ? 0.3 : 0.4);
            }
        }
    }

    void putsTheFirstPartialOfA4AtConcertPitch_data() {
        addPianoRows({"steinway-b", "upright", "home-upright", "c3-far"});
    }

    void putsTheFirstPartialOfA4AtConcertPitch() {
        QFETCH(QString, piano);
        const QTemporaryDir folder;
        const QString file = noteFileOf(piano, keys::A4.midi);
        const Hertz first = notesIn(load(file)).at(0).measurement.partial(1)->frequency;
        const Csv chart = run({"tune", file}).csv();
        QCOMPARE(chart.number(keys::A4.midi, "target_hz"), 440);
        CHECK_NEAR(interval(first, Hertz{chart.number(keys::A4.midi, "measured_hz")}).value, 0, 0.01);

        save(folder.filePath("tuned.wav"),
             Performance()
                 .strike(bent(blowOf(piano, keys::A4), interval(first, standardPitch)), Seconds{2.5})
                 .sound());
        const std::vector<double> figures =
            run({"follow", folder.filePath("tuned.wav"), "--piano", file}).csv().numbers("cents");
        CHECK_NEAR(median(figures), 0, 0.5);
    }

    void readsAnUnrecordedA4AtItsFirstPartial() {
        for (const Cents displacement : {Cents{-2.2}, Cents{1.5}}) {
            const StiffString string{transposed(standardPitch, -displacement), Inharmonicity{6e-4}};
            Sound note{std::vector<float>(88200)};
            std::vector<Mode> modes;
            for (int number = 1; number <= 10; ++number) {
                modes.push_back(
                    {{-1, turn * (number == 1 ? standardPitch : string.partial(number)).value}, 0.1 / number});
            }
            addModes(note.samples, note.rate, modes);
            CHECK_NEAR(Performance().strike(note, Seconds{1.5}).readings().at(150).offset.value, 0, 0.05);
        }
    }
};

RAILSBACK_TEST(HouseTest)
#include "house_test.moc"
