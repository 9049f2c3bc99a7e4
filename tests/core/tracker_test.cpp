#include "core/base/statistics.h"
#include "core/dsp/random.h"
#include "core/live/tracker.h"
#include "core/tuning/interval_fit.h"
#include "core/tuning/settings.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;
using State = LiveReading::State;

class TrackerTest : public QObject {
    Q_OBJECT

    static constexpr Seconds blow{0.1};

    static std::vector<LiveReading> shown(const Sound& sound, Aims aims = equalAims(standardPitch)) {
        std::vector<LiveReading> readings = Tracker(sound.rate, std::move(aims)).feed(sound.samples);
        std::erase_if(readings, [](const LiveReading& reading) { return !reading.hasFigure(); });
        return readings;
    }

    /// The largest error from `from` on, against a pitch that moves by `bend`; infinite without readings.
    static double worstError(const std::vector<LiveReading>& readings, Hertz pitch, Seconds from = {},
                             const std::function<Cents(Seconds)>& bend = {}) {
        double worst = -1;
        for (const LiveReading& reading : readings) {
            if (reading.time >= from) {
                worst = std::max(
                    worst,
                    abs(interval(pitch, reading.firstPartial) - (bend ? bend(reading.time) : Cents{})).value);
            }
        }
        return worst < 0 ? INFINITY : worst;
    }

    /// A slowly dying string whose pitch moves.
    static Sound bent(StiffString string, Seconds length, const std::function<Cents(Seconds)>& bend) {
        Sound sound = noise(length, Decibels{-75});
        double turns = 0;
        for (auto i = static_cast<std::size_t>(blow.value * sound.rate.value); i < sound.samples.size(); ++i) {
            const Seconds time{static_cast<double>(i) / sound.rate.value};
            turns += frequencyRatio(bend(time)) / sound.rate.value;
            for (int n = 1; n <= 10 && string.partial(n) < Hertz{9000}; ++n) {
                sound.samples[i] += static_cast<float>(0.2 / n * std::exp(-time.value * (0.4 + 0.1 * n)) *
                                                       std::sin(turn * string.partial(n).value * turns));
            }
        }
        return sound;
    }

private slots:
    void readsEveryKeySoonAndWithinATenthOfACent() {
        double worst = 0;
        Seconds slowest;
        Seconds slowestInTheMiddle;
        for (const Key key : Compass{}.keys()) {
            const NoteRecipe recipe = singleString(key);
            const std::vector<LiveReading> readings = shown(synthesise(recipe));
            QVERIFY2(
                !readings.empty() &&
                    std::ranges::all_of(readings, [&](const LiveReading& each) { return each.key == key; }),
                key.name().c_str());
            const bool middle = key >= Key{48} && key <= keys::C7;
            QVERIFY2(readings.front().time - blow <= Seconds{middle ? 0.2 : 0.4},
                     qPrintable(QString("%1 %2").arg(key.midi).arg(readings.front().time.value)));
            const double error = worstError(readings, recipe.string.firstPartial);
            QVERIFY2(error <= 0.1, qPrintable(QString("%1 %2").arg(key.midi).arg(error)));
            worst = std::max(worst, error);
            slowest = std::max(slowest, readings.front().time - blow);
            if (middle) {
                slowestInTheMiddle = std::max(slowestInTheMiddle, readings.front().time - blow);
            }
        }
        qInfo("worst %.3f cent; slowest first reading %.2f s, and %.2f s from C3 to C7", worst, slowest.value,
              slowestInTheMiddle.value);
    }

    void holdsAndThenBlanksAsANoteDiesIntoNoise() {
        double worst = 0;
        for (int midi = 21; midi <= 96; midi += 5) {
            NoteRecipe recipe = singleString(Key{midi});
            recipe.impedanceRatio = 0.6 / recipe.string.firstPartial.value;
            recipe.hiss = Decibels{-42};
            recipe.length = Seconds{14};
            const std::vector<LiveReading> readings = shown(synthesise(recipe));
            const double error = worstError(readings, recipe.string.firstPartial);
            QVERIFY2(error <= 0.3, qPrintable(QString("%1 %2").arg(midi).arg(error)));
            QCOMPARE(readings.back().state, State::Held);
            QCOMPARE_LT(readings.back().time.value, 13.0);
            worst = std::max(worst, error);
        }
        qInfo("worst %.3f cent", worst);
    }

    void followsAStringThatIsPulled() {
        const auto pull = [](Seconds time) { return Cents{-25 + 10 * std::clamp(time.value - 1, 0.0, 2.5)}; };
        for (const int midi : {21, 40, 57, 69, 90}) {
            const StiffString string{equalTempered(Key{midi}), demo().inharmonicity(Key{midi})};
            const std::vector<LiveReading> readings = shown(bent(string, Seconds{5}, pull));
            qInfo("%d: %.2f cents", midi, worstError(readings, string.firstPartial, {}, pull));
            QCOMPARE_LE(worstError(readings, string.firstPartial, {}, pull), 1.5);
            QCOMPARE_GT(std::ssize(readings), 440);
            QVERIFY(!readings[200].steady && readings.back().steady);
        }
    }

    void averagesAFansWobbleOut() {
        for (const int midi : {33, 69, 84}) {
            const StiffString string{equalTempered(Key{midi}), demo().inharmonicity(Key{midi})};
            const Sound sound = bent(string, Seconds{4}, [](Seconds time) {
                return Cents{3 * std::sin(10 * std::numbers::pi * time.value)};
            });
            qInfo("%d: %.3f cent", midi, worstError(shown(sound), string.firstPartial, Seconds{0.8}));
            QCOMPARE_LE(worstError(shown(sound), string.firstPartial, Seconds{0.8}), 0.15);
        }
    }

    void readsTheSameAtEveryRate() {
        for (const int midi : {26, 69, 100}) {
            for (const double rate : {44100.0, 48000.0, 96000.0}) {
                NoteRecipe recipe = singleString(Key{midi});
                recipe.rate = Hertz{rate};
                QCOMPARE_LE(worstError(shown(synthesise(recipe)), recipe.string.firstPartial, Seconds{1}),
                            0.03);
            }
        }
    }

    void turnsTheStrobeOncePerBeat() {
        const Sound sound = synthesise({.string = {Hertz{440.5}, Inharmonicity{7e-4}}});
        const std::vector<LiveReading> readings = shown(sound);
        QCOMPARE(readings[100].bands.size(), 4);
        for (std::size_t band = 0; band < 4; ++band) {
            CHECK_NEAR(readings[200].bands[band].turns - readings[100].bands[band].turns,
                       0.5 * readings[100].bands[band].partial, 0.02);
        }
    }

    void neverReadsAWrongKeyAsInTune() {
        for (const Following following : {Following::ThisKeyOnly, Following::NearbyKeys}) {
            for (const int other : {-24, -19, -12, -7, -1, 1, 5, 12, 19}) {
                const Key played = keys::C4 + other;
                Tracker tracker(Hertz{44100}, equalAims(standardPitch));
                tracker.follow(following, keys::C4);
                const std::vector<LiveReading> readings = tracker.feed(
                    synthesise({.string = {equalTempered(played), demo().inharmonicity(played)}}).samples);
                QVERIFY(std::ranges::none_of(readings, [](const LiveReading& each) {
                    return each.hasFigure() && each.key == keys::C4 && abs(each.offset) < Cents{90};
                }));
                const LiveReading& later = readings[100];
                QCOMPARE(later.state, std::abs(other) > 1 ? State::WrongKey : State::Live);
                QCOMPARE(later.key,
                         std::abs(other) == 1 && following == Following::ThisKeyOnly ? keys::C4 : played);
            }
        }
    }

    void guidesASimulatedTunerFromThirtyCentsFlat() {
        // Tightening a string lowers its B, as on a real piano.
        const auto sounding = [](Key key, Hertz pitch, std::uint64_t seed) {
            NoteRecipe recipe = singleString(key);
            recipe.string = {pitch, demo().inharmonicity(key) * square(equalTempered(key) / pitch)};
            recipe.length = Seconds{1.2};
            recipe.hiss = Decibels{-60};
            recipe.seed = seed;
            return synthesise(recipe);
        };
        PerKey<Hertz> piano;
        Measurements found;
        for (const Key key : Compass{}.keys()) {
            piano[key] = transposed(demo("grand").recipe(key).string.firstPartial, Cents{-27});
            if (key.midi % 3 == 0) {
                found[key] = notesIn(sounding(key, piano[key], 1)).at(0).measurement;
            }
        }
        const Scale scale = completeScale(atTensionOf(found, standardPitch));
        const Chart chart = makeChart(scale, fitIntervals(scale, {}, {{keys::A4, Cents{}}}), {});
        Tracker tracker(Hertz{44100}, aimsOf(scale, chart));
        Random hand(3);
        std::vector<double> errors;
        for (const Key key : Compass{}.keys()) {
            for (int blow = 0; blow < 8; ++blow) {
                const LiveReading display = tracker.feed(sounding(key, piano[key], 2 + blow).samples).at(100);
                QVERIFY2(display.hasFigure() && display.key == key, key.name().c_str());
                if (abs(display.offset) < Cents{0.15}) {
                    break;
                }
                piano[key] = transposed(piano[key], display.offset * -hand.uniform(0.7, 1.15));
            }
            errors.push_back(interval(chart.rows[key].target, piano[key]).value);
        }
        qInfo("left at %.3f cent RMS", rootMeanSquare(errors));
        QCOMPARE_LE(rootMeanSquare(errors), 0.3);
    }
};

RAILSBACK_TEST(TrackerTest)
#include "tracker_test.moc"
