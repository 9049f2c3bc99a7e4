#include "core/base/statistics.h"
#include "core/dsp/random.h"
#include "core/live/tracker.h"
#include "tests/support/pianos.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

/// Which key the live display shows while strings are pulled, and when it warns. The synthetic strings change
/// their B with their tension, which the bent recordings of job_score_test do not.
class KeyStateTest : public QObject {
    Q_OBJECT

    using Warning = LiveReading::Warning;

    /// What was played from `start` on. `cents` are those of its sharpest string.
    struct Played {
        Seconds start;
        Seconds length;
        Key key;
        double cents = 0;
    };

    Performance m_played;
    std::vector<Played> m_blows;

    /// A rough pass without overpull, on a piano that stands so far below equal temperament.
    static Aims aimsAt(double flat, const OverpullRules& rules = noOverpull) {
        Measurements found = exactMeasurements(demo());
        for (const Key key : Compass{}.keys()) {
            found[key]->firstPartial = transposed(equalTempered(key), Cents{-flat});
            found[key]->inharmonicity = demo().inharmonicity(key) / square(frequencyRatio(Cents{-flat}));
            found[key]->partials.clear();
            if (key.midi % 4 != 0) {
                found[key].reset();
            }
        }
        const Scale scale = completeScale(found);
        return aimsOf(scale, makeChart(scale, Curve(), {.overpull = true, .overpullRules = rules}));
    }

    void strike(Key key, const std::vector<double>& strings, Seconds gap = Seconds{0.8}) {
        Sound note;
        for (const double cents : strings) {
            const StiffString string{transposed(equalTempered(key), Cents{cents}),
                                     demo().inharmonicity(key) / square(frequencyRatio(Cents{cents}))};
            mixInto(note,
                    fromTheBlow(
                        synthesise({.string = string,
                                    .length = gap + Seconds{0.3},
                                    .seed = m_blows.size() * 3 + static_cast<std::uint64_t>(-cents + 2000)})),
                    {}, 0.6F);
        }
        m_blows.push_back({m_played.end(), gap, key, std::ranges::max(strings)});
        m_played.strike(note, gap);
    }

    /// The lever goes to another pin.
    void pause() { m_played.strike(noise(Seconds{0.1}, Decibels{-90}), Seconds{1.4}); }

    void raise(Key key, double found) {
        for (const double share : {1.0, 0.55, 0.2, 0.0, 0.0}) {
            strike(key, {found * share});
        }
        pause();
        for (const double share : {1.0, 0.4, 0.0}) {
            strike(key, {0, found * share});
        }
        pause();
    }

    /// What the display showed just before the next blow.
    static const LiveReading& endOf(const Played& blow, const std::vector<LiveReading>& readings) {
        return readingAt(readings, blow.start + blow.length - Seconds{0.1});
    }

    void checkEveryBlow(const std::vector<LiveReading>& readings, double within) const {
        for (const Played& blow : m_blows) {
            const LiveReading& shown = endOf(blow, readings);
            const double cents = interval(equalTempered(blow.key), shown.firstPartial).value;
            QVERIFY2(shown.hasFigure() && shown.key == blow.key && std::abs(cents - blow.cents) <= within,
                     qPrintable(QString("%1 s: %2 at %3 shown as %4 at %5")
                                    .arg(blow.start.value)
                                    .arg(blow.key.midi)
                                    .arg(blow.cents)
                                    .arg(shown.key.midi)
                                    .arg(cents)));
        }
    }

private slots:
    void init() {
        m_played = {};
        m_blows.clear();
    }

    void followsARaiseFromASemitoneFlatUpToB5() {
        for (const int first : {33, 45, 62, 79}) {
            init();
            for (int midi = first; midi < first + 5; ++midi) {
                raise(Key{midi}, -100);
            }
            const std::vector<LiveReading> readings = m_played.readings(aimsAt(100));
            checkEveryBlow(readings, 3);
            const Readings kept = keptFrom(readings);
            QCOMPARE(kept.size(), 5);
            for (const auto& [key, pitch] : kept) {
                CHECK_NEAR(interval(equalTempered(key), pitch).value, 0, 0.5);
            }
        }
    }

    /// There the next key can sound just like the one that was tuned.
    void saysStopInTheTopOctaveUntilTheUserChoosesTheNextKey() {
        const Key tuned{100};
        raise(tuned, -100);
        strike(tuned, {0});
        strike(tuned, {40});
        Tracker tracker(Hertz{44100}, aimsAt(100));
        const LiveReading doubted = tracker.feed(m_played.sound().samples).back();
        QVERIFY(doubted.key == tuned && doubted.warning == Warning::Stop && doubted.rival == tuned + 1);

        init();
        tracker.choose(tuned + 1);
        for (const double cents : {-60.0, -30.0, 0.0}) {
            strike(tuned + 1, {cents});
        }
        checkEveryBlow(tracker.feed(m_played.sound().samples), 1);
    }

    /// Another blow of another strength, on a real key, is not the flat key above.
    void neverSaysFlatOnATunedKeyThatIsStruckAgain() {
        REQUIRE_SHARED()
        const QMap<int, ReferenceKey> reference = referenceOf("steinway-b");
        for (int midi = 25; midi <= 105; midi += 2) {
            const Key key{midi};
            const auto noteAt = [&](const QString& take, double cents) {
                Sound note = fromTheBlow(load(noteFileOf(take, midi)));
                note.samples.resize(60000);
                return bent(note,
                            interval(reference[midi].string.firstPartial, equalTempered(key)) + Cents{cents});
            };
            init();
            for (const double cents : {-100.0, -50.0, -20.0, 0.0, 0.0}) {
                m_played.strike(noteAt("steinway-b", cents), Seconds{0.7});
            }
            const Seconds tuned = m_played.end();
            for (const char* take : {"steinway-b-take2", "steinway-b"}) {
                pause();
                m_played.strike(noteAt(take, 0), Seconds{1.1});
            }
            Tracker tracker(Hertz{44100}, aimsAt(100));
            tracker.choose(key);
            for (const LiveReading& reading : tracker.feed(m_played.sound().samples)) {
                QVERIFY2(reading.time < tuned || !reading.hasFigure() || reading.offset > Cents{-15},
                         qPrintable(QString("%1 at %2 s").arg(midi).arg((reading.time - tuned).value)));
            }
        }
    }

    void staysOnTheKeyWhileItsSecondStringIsPulledPastTheFirst() {
        REQUIRE_SHARED()
        const QMap<int, ReferenceKey> reference = referenceOf("upright");
        for (const double flat : {56.0, 90.0}) {
            for (const int midi : {45, 60, 65, 66, 67, 76, 90}) {
                const Key key{midi};
                Sound note = fromTheBlow(load(noteFileOf("upright", midi)));
                note.samples.resize(80000);
                const auto stringFrom = [&](double from, double to) {
                    const Cents recorded = interval(equalTempered(key), reference[midi].string.firstPartial);
                    return pulled(bent(note, Cents{from} - recorded), Cents{to - from}, Seconds{0.4},
                                  Seconds{0.7});
                };
                init();
                for (const auto& [from, to] :
                     {std::pair{-flat, -flat}, {-flat, -40.0}, {-40.0, 0.0}, {0.0, 0.0}}) {
                    m_played.strike(stringFrom(from, to), Seconds{1.5});
                }
                pause();
                const std::vector<double> second{-flat, -flat, -45, -45, 10, 45, 45, 45, 0, 0, 0, 60, 60};
                for (std::size_t i = 1; i < second.size(); ++i) {
                    Sound both = stringFrom(0, 0);
                    mixInto(both, stringFrom(second[i - 1], second[i]));
                    m_blows.push_back(
                        {m_played.end(), Seconds{1.5}, key, second[i - 1] == second[i] ? second[i] : 0});
                    m_played.strike(both, Seconds{1.5}, 0.7F);
                }
                Tracker tracker(Hertz{44100}, aimsAt(flat));
                tracker.choose(key);
                const std::vector<LiveReading> readings = tracker.feed(m_played.sound().samples);
                const QString name = QString("%1 from %2").arg(midi).arg(flat);
                QVERIFY2(std::ranges::none_of(
                             readings,
                             [&](const LiveReading& each) { return each.hasFigure() && each.key == key + 1; }),
                         qPrintable(name));
                for (const Played& blow : m_blows) {
                    QVERIFY2(blow.cents < 40 || endOf(blow, readings).warning == Warning::Stop,
                             qPrintable(name + QString(" at %1").arg(blow.start.value)));
                }
            }
        }
    }

    void saysStopForAsLongAsAStringIsPastItsAim() {
        for (const double flat : {0.0, 30.0, 60.0, 100.0}) {
            for (const auto& [midi, gap] :
                 {std::pair{30, 0.6}, {55, 0.6}, {76, 0.6}, {99, 0.6}, {43, 2.0}, {64, 2.0}}) {
                if (flat > 30 && gap > 1) {
                    // After such pauses, that is how the next key sounds.
                    continue;
                }
                init();
                // The lever turns between the blows, and the string is left to rest a semitone sharp.
                for (const double cents : {-flat, -flat / 2, 0.0, 0.0, 30.0, 65.0, 100.0, 100.0, 100.0, 100.0,
                                           100.0, 135.0, 100.0, 60.0, 10.0, 0.0}) {
                    strike(Key{midi}, {cents}, Seconds{gap});
                }
                const std::vector<LiveReading> readings = m_played.readings(aimsAt(flat));
                checkEveryBlow(readings, 2);
                for (const Played& blow : m_blows) {
                    QCOMPARE(endOf(blow, readings).warning, blow.cents > 20 ? Warning::Stop : Warning::None);
                }
            }
        }
    }

    void doesNotSayStopOnAPianoThatStandsSharp() {
        for (const double cents : {30.0, 30.0, 15.0, 0.0}) {
            strike(keys::C4, {cents});
        }
        QVERIFY(std::ranges::all_of(m_played.readings(aimsAt(-30)),
                                    [](const LiveReading& each) { return each.warning == Warning::None; }));
    }

    void readsTheSharpestStringOfAUnisonWithoutMutes() {
        for (const int midi : {50, 69, 88}) {
            init();
            for (const std::vector<double>& strings : std::vector<std::vector<double>>{
                     {-60, -60, -60}, {-28, -60, -60}, {0, -60, -60}, {0, 0, -60}, {40, 0, -60}, {0, 0, -60}}) {
                strike(Key{midi}, strings);
            }
            const std::vector<LiveReading> readings = m_played.readings(aimsAt(60));
            checkEveryBlow(readings, 4);
            CHECK_NEAR(endOf(m_blows[2], readings).flatterString.value_or(Cents{}).value, -60, 5);
            QCOMPARE(endOf(m_blows[4], readings).warning, Warning::Stop);
            CHECK_NEAR(interval(equalTempered(Key{midi}), keptFrom(readings).at(Key{midi})).value, 0, 3);
        }
    }

    void doesNotKeepASecondStringThatSoundsAloneUntuned() {
        for (const double flat : {60.0, 100.0}) {
            init();
            for (const double share : {1.0, 0.5, 0.0, 0.0}) {
                strike(keys::C4, {-flat * share});
            }
            pause();
            strike(keys::C4, {-flat});
            strike(keys::C4, {-flat});
            const std::vector<LiveReading> readings = m_played.readings(aimsAt(flat));
            checkEveryBlow(readings, 1);
            const Readings kept = keptFrom(readings);
            QCOMPARE(kept.size(), 1);
            CHECK_NEAR(interval(equalTempered(keys::C4), kept.at(keys::C4)).value, 0, 0.5);
        }
    }

    void asksForThePinWhenNothingMoves() {
        for (int blow = 0; blow < 9; ++blow) {
            strike(keys::C4, {-40});
        }
        strike(keys::C4, {-25});
        for (int blow = 0; blow < 9; ++blow) {
            strike(keys::C4, {0});
        }
        Aims aims = aimsAt(40);
        const std::vector<LiveReading> readings = m_played.readings(aims);
        for (std::size_t blow = 0; blow < m_blows.size(); ++blow) {
            QCOMPARE(endOf(m_blows[blow], readings).warning,
                     blow >= 6 && blow < 9 ? Warning::WrongPin : Warning::None);
        }
        aims = equalAims(standardPitch);
        QCOMPARE(endOf(m_blows[8], m_played.readings(aims)).warning, Warning::None);
    }

    void bringsASlackStringUpOnItsChosenKey() {
        for (const int midi : {36, 60, 84}) {
            init();
            for (const double cents :
                 {-700.0, -600.0, -500.0, -400.0, -290.0, -200.0, -100.0, -40.0, 0.0, 0.0}) {
                strike(Key{midi}, {cents});
            }
            Tracker tracker(Hertz{44100}, aimsAt(0));
            tracker.follow(Following::ThisKeyOnly, Key{midi});
            const std::vector<LiveReading> readings = tracker.feed(m_played.sound().samples);
            checkEveryBlow(readings, 1);
            CHECK_NEAR(endOf(m_blows[2], readings).offset.value, -500, 1);
            QCOMPARE(keptFrom(readings).size(), 1);
        }
    }

    void takesTheOverpullFromFirstBlowsAndFixesItAtThePull() {
        // The piano was thought to be at pitch, and stands 20 cents flat, but for one string that has slipped.
        for (int midi = 57; midi <= 63; ++midi) {
            const double found = midi == 61 ? -45 : -20;
            for (const double cents : {found, found / 2, 5.0, 5.0}) {
                strike(Key{midi}, {cents});
            }
            pause();
        }
        const std::vector<LiveReading> readings = m_played.readings(aimsAt(0, {}));
        for (const Played& blow : m_blows) {
            CHECK_NEAR(endOf(blow, readings).overpull.value().value, blow.key == Key{57} ? 0 : 5, 0.1);
        }
    }

    void namesALeapOnAPianoNearPitchAtOnce() {
        Random hand(3);
        for (int leap = 0; leap < 30; ++leap) {
            const Key key{static_cast<int>(hand.uniform(50, 96))};
            strike(key, {-6}, Seconds{0.5});
            strike(key, {0}, Seconds{0.5});
            strike(key + (leap % 2 == 0 ? 1 : -1), {-3}, Seconds{0.5});
        }
        const std::vector<LiveReading> readings = m_played.readings(aimsAt(3));
        for (const Played& blow : m_blows) {
            const LiveReading& shown = readingAt(readings, blow.start + Seconds{0.27});
            QVERIFY2(shown.hasFigure() && shown.key == blow.key, blow.key.name().c_str());
        }
    }
};

RAILSBACK_TEST(KeyStateTest)
#include "key_state_test.moc"
