#include "core/base/statistics.h"
#include "core/dsp/random.h"
#include "core/import/import.h"
#include "core/measure/key_pitch.h"
#include "core/tuning/interval_fit.h"
#include "core/visit/recordings.h"
#include "core/visit/targets.h"
#include "tests/support/playing.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

#include <numeric>

using namespace railsback;
using namespace railsback::test;

/// The live display on real strings, played as a tuner plays them.
class RecordedBlowsTest : public QObject {
    Q_OBJECT

    static Sound blowOf(const QString& piano, Key key) {
        return fromTheBlow(load(noteFileOf(piano, key.midi)));
    }

    static Scale recordedScale(const QString& piano) {
        Visit visit;
        addRecordings(
            visit, importRecordings({shared("pianos/" + piano)}, {}, [](double) { return true; }).recordings);
        return railsback::scaleOf({}, visit);
    }

    /// Each key aims at where it was recorded.
    static Aims aimsAsFound(const QString& piano) {
        const Scale scale = recordedScale(piano);
        Aims aims = aimsOf(scale, makeChart(scale, Curve(), {}));
        for (const Key key : aims.compass().keys()) {
            aims[key].target = aims[key].expected;
        }
        return aims;
    }

private slots:
    void initTestCase() { REQUIRE_SHARED() }

    void guidesASimulatedTunerToTheUprightsChart() {
        const Scale scale = recordedScale("upright");
        const Csv chart = run({"tune", shared("pianos/upright")}).csv();
        Aims aims = aimsOf(scale, makeChart(scale, Curve(), {}));
        for (const Key key : aims.compass().keys()) {
            aims[key].target = Hertz{chart.number(key.midi, "target_hz")};
        }
        for (const Seconds gap : {Seconds{0.5}, Seconds{1}}) {
            Tracker tracker(Hertz{44100}, aims);
            Random hand(5);
            std::vector<double> errors;
            for (Key key = keys::A0; key <= keys::C6; key = key + 1) {
                const Sound recorded = blowOf("upright", key);
                Sound beginning = recorded;
                beginning.samples.resize(50000);
                tracker.follow(Following::NearbyKeys, key);
                Cents pulled;
                for (int blow = 0, agreeing = 0; blow < 14 && agreeing < 2; ++blow) {
                    const Sound heard =
                        Performance()
                            .strike(bent(beginning, pulled), gap, static_cast<float>(hand.uniform(0.6, 1)))
                            .sound();
                    const LiveReading display =
                        tracker.feed(heard.view().part(Performance::lead).samples).back();
                    QVERIFY2(display.hasFigure() && display.key == key, key.name().c_str());
                    agreeing = abs(display.offset) < Cents{0.2} ? agreeing + 1 : 0;
                    pulled -= display.offset * (agreeing > 0 ? 0 : hand.uniform(0.7, 1.15));
                }
                errors.push_back(
                    interval(aims[key].target, pitchOf(key, notesIn(bent(recorded, pulled)).at(0).measurement))
                        .value);
            }
            qInfo("a blow every %.1f s: left at %.2f cent RMS, at worst %.2f", gap.value,
                  rootMeanSquare(errors), std::max(-std::ranges::min(errors), std::ranges::max(errors)));
            QCOMPARE_LE(rootMeanSquare(errors), 0.5);
        }
    }

    void staysUpWhileLoudAndSoftBlowsAlternate() {
        const Aims aims = aimsAsFound("c3-far");
        for (const Seconds gap : {Seconds{0.25}, Seconds{0.5}}) {
            for (const bool held : {false, true}) {
                std::vector<double> swings;
                double moments = 0;
                int shown = 0;
                for (Key key = keys::A0; key <= keys::C8; key = key + 3) {
                    const std::array blows{blowOf("c3-loud", key), blowOf("c3-soft", key)};
                    Performance played;
                    for (int blow = 0; blow < 8; ++blow) {
                        played.strike(blows.at(blow % 2), gap + Seconds{0.003 * blow},
                                      blow % 2 == 0 ? 1 : 0.35F, held);
                    }
                    std::vector<double> figures;
                    for (const LiveReading& reading : played.readings(aims)) {
                        QVERIFY2(!reading.hasFigure() || reading.key == key, key.name().c_str());
                        if (reading.time > Performance::lead + gap * 2) {

                            ++moments;
                            if (reading.hasFigure()) {
                                figures.push_back(reading.offset.value);
                            }
                        }
                    }
                    shown += static_cast<int>(figures.size());
                    swings.push_back(figures.empty() ? INFINITY
                                                     : std::ranges::max(figures) - std::ranges::min(figures));
                }
                qInfo("every %.2f s, %s: a figure %.1f %% of the time; it swings %.2f cent, and %.2f at the "
                      "90th percentile",
                      gap.value, held ? "ringing" : "damped", 100 * shown / moments, median(swings),
                      quantile(swings, 0.9));
                QCOMPARE_GE(shown / moments, 0.98);
                QCOMPARE_LE(median(swings), 1.0);
            }
        }
    }

    void seldomStopsWhileANoteRings() {
        for (const QString piano : {"steinway-b", "upright", "home-upright"}) {
            std::vector<double> live;
            for (Key key{24}; key <= Key{72}; key = key + 4) {
                // The upright's lower notes end after two seconds.
                const Sound note = blowOf(piano, key);
                const std::vector<LiveReading> readings =
                    Tracker(note.rate, equalAims(standardPitch)).feed(note.view().part({}, Seconds{2}).samples);
                live.push_back(
                    static_cast<double>(std::ranges::count(std::span(readings).subspan(50, 150),
                                                           LiveReading::State::Live, &LiveReading::state)) /
                    150);
            }
            const double mean = std::reduce(live.begin(), live.end()) / static_cast<double>(live.size());
            qInfo("%s: live for %.3f of the time, and %.2f on the worst key", qPrintable(piano), mean,
                  std::ranges::min(live));
            QCOMPARE_GE(mean, 0.95);
        }
    }

    void recognisesChecksAndBlamesNoKey() {
        // The recordings are from other blows than those that are played, where the piano has any.
        for (const auto& [piano, recordings] :
             {std::pair{"steinway-b", "steinway-b-take2"}, {"upright", "upright"}}) {
            const Aims aims = aimsAsFound(recordings);
            for (const double delay : {0.0, 0.5, -0.5}) {
                int checks = 0;
                int named = 0;
                std::vector<double> errors;
                for (const int semitones : {4, 12, 19, 24}) {
                    for (Key low{29}; low + semitones <= keys::C6; low = low + 6) {
                        const Cents flat{-8};
                        const Sound lower = blowOf(piano, low);
                        const Sound upper = bent(blowOf(piano, low + semitones), flat);
                        const std::vector<LiveReading> readings =
                            Performance()
                                .strike(delay < 0 ? upper : lower, Seconds{std::abs(delay)}, 1, true)
                                .strike(delay < 0 ? lower : upper, Seconds{1.3}, 1, true)
                                .readings(aims);
                        const Cents lowerAlone =
                            Performance().strike(lower, Seconds{0.6}).readings(aims).back().offset;
                        const Cents upperAlone =
                            Performance().strike(upper, Seconds{0.6}).readings(aims).back().offset;
                        for (const LiveReading& reading : readings) {
                            const bool right =
                                (reading.key == low || reading.key == low + semitones) &&
                                abs(reading.offset - (reading.key == low ? lowerAlone : upperAlone)) < Cents{3};
                            QVERIFY2(!reading.hasFigure() || right,
                                     qPrintable(QString("%1 %2+%3 after %4: %5 at %6")
                                                    .arg(piano)
                                                    .arg(low.midi)
                                                    .arg(semitones)
                                                    .arg(delay)
                                                    .arg(reading.key.midi)
                                                    .arg(reading.offset.value)));
                        }
                        ++checks;
                        if (const std::optional<HeardInterval>& heard = readings.back().interval;
                            heard && heard->low == low && heard->type.semitones == semitones && heard->beat) {
                            ++named;
                            const Hertz meeting = aims[low].target * heard->type.lowPartial;
                            errors.push_back(
                                abs(interval(meeting, meeting + heard->beat->rate - *heard->planned) -
                                    (upperAlone - lowerAlone))
                                    .value);
                        }
                    }
                }
                qInfo("%s, second key after %.1f s: %d of %d named; width within %.2f cent, median", piano,
                      delay, named, checks, median(errors));
                QCOMPARE_GE(named, 0.85 * checks);
                QCOMPARE_LE(median(errors), 1.0);
            }
        }
    }

    void findsNoUnisonInASingleString() {
        int strings = 0;
        for (const auto& [piano, lowest, highest] :
             {std::tuple{"steinway-b", 22, 28}, {"steinway-b-take2", 23, 28}, {"upright", 21, 27}}) {
            for (int midi = lowest; midi <= highest; ++midi) {
                if (!QFile::exists(noteFileOf(piano, midi))) {
                    continue;
                }
                // Told that the key has three, as when two of them are muted.
                const Csv rows = run({"unison", noteFileOf(piano, midi), "--strings", "3"}).csv();
                QVERIFY2(rows.size() == 1 && rows.rows[0]["verdict"] != "apart",
                         qPrintable(noteFileOf(piano, midi)));
                QVERIFY(run({"unison", noteFileOf(piano, midi)}).csv().rows.at(0)["verdict"] == "one-string");
                ++strings;
            }
        }
        qInfo("%d strings", strings);
    }
};

RAILSBACK_TEST(RecordedBlowsTest)
#include "recorded_blows_test.moc"
