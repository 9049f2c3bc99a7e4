#include "core/base/statistics.h"
#include "core/import/import.h"
#include "core/synthesis/vibrato.h"
#include "core/tuning/checks.h"
#include "core/visit/recordings.h"
#include "core/visit/targets.h"
#include "core/visit/visit.h"
#include "core/voices/pitch_finder.h"
#include "core/words/text.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

class PitchTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;
    const QString m_file = m_folder.filePath("sound.wav");

    struct Accuracy {
        double hits = 0;
        double squaredError = 0;
    };

    /// As in the paper: a hit is within 3 %. A window with no row is a miss.
    Accuracy followVibrato(std::optional<Decibels> signalToNoise, const QStringList& options,
                           int window = 1024) {
        Sound sound = vibrato(Seconds{2});
        if (signalToNoise) {
            mixInto(sound, noise(sound.duration(), levelOf(sound.samples) - powerLevel(2) - *signalToNoise));
        }
        save(m_file, sound);
        const Csv rows =
            run(QStringList{"pitch", m_file, "--window", QString::number(window), "--hop", "256"} + options)
                .csv();
        const auto windows = (std::ssize(sound.samples) - window) / 256 + 1;
        std::vector<double> errors;
        int hits = 0;
        for (const auto& row : rows.rows) {
            const double truth = vibratoPitchAt(Seconds{row["time_s"].toDouble()}).value;
            hits += std::abs(errors.emplace_back(row["hz"].toDouble() - truth)) < 0.03 * truth ? 1 : 0;
        }
        const Accuracy accuracy{100.0 * hits / static_cast<double>(windows), square(rootMeanSquare(errors))};
        qInfo("%s, window %d, %.0f dB: %.1f %% hits, squared error %.2f", qPrintable(options.join(' ')), window,
              signalToNoise.value_or(Decibels{INFINITY}).value, accuracy.hits, accuracy.squaredError);
        return accuracy;
    }

private slots:
    void followsThePapersVibrato() {
        const Accuracy clean = followVibrato({}, {});
        QCOMPARE(clean.hits, 100.0);
        QCOMPARE_LE(clean.squaredError, 0.31);
        for (const double level : {30, 20, 10, 0}) {
            const Accuracy noisy = followVibrato(Decibels{level}, {});
            QCOMPARE(noisy.hits, 100.0);
            QVERIFY(level < 10 || noisy.squaredError <= 0.64);
        }
    }

    void offersAllFourCombinations() {
        for (const QString salience : {"--salience=classic", "--salience=deviation"}) {
            QMap<QString, double> longWindow;
            for (const QString transform : {"--transform=stft", "--transform=fan-chirp"}) {
                QCOMPARE(followVibrato({}, {transform, salience}).hits, 100.0);
                QCOMPARE_GE(followVibrato(Decibels{10}, {transform, salience}).hits, 99.0);
                QCOMPARE_GE(followVibrato(Decibels{0}, {transform, salience}).hits, 60.0);
                longWindow[transform] = followVibrato({}, {transform, salience}, 4096).squaredError;
            }
            QCOMPARE_LT(longWindow["--transform=fan-chirp"], longWindow["--transform=stft"] / 2);
        }
    }

    void findsTheChirpRate() {
        save(m_file, vibrato(Seconds{1}));
        const Csv rows = run({"pitch", m_file, "--window", "2048"}).csv();
        std::vector<double> errors;
        for (const auto& row : rows.rows) {
            const Seconds time{row["time_s"].toDouble()};
            errors.push_back(row["chirp_rate"].toDouble() -
                             std::log(vibratoPitchAt(time + Seconds{1e-4}) / vibratoPitchAt(time)) / 1e-4);
        }
        QCOMPARE(rows.size(), 83);
        QCOMPARE_LT(rootMeanSquare(errors), 0.5);
    }

    void findsTheReferencePitchAndTheInharmonicity() {
        const Hertz a4{431};
        save(m_file,
             together(synthesise({.string = {equalTempered(Key{50}, a4), Inharmonicity{3e-4}}}),
                      synthesise({.string = {equalTempered(Key{66}, a4), Inharmonicity{7e-4}}, .seed = 2}),
                      Seconds{1.5}));
        const Csv rows = run({"pitch", m_file, "--voices", "2"}).csv();
        const auto& low = rows.rows.at(rows.size() - 2);
        const auto& high = rows.rows.back();
        QCOMPARE((QStringList{low["voice"], low["note"], high["voice"], high["note"]}),
                 (QStringList{"1", "D3", "2", "F#4"}));
        CHECK_NEAR(high["reference_hz"].toDouble(), a4.value, 0.3);
        CHECK_NEAR(low["inharmonicity"].toDouble(), 3e-4, 0.3e-4);
        CHECK_NEAR(high["inharmonicity"].toDouble(), 7e-4, 0.7e-4);
    }

    void theClassicSalienceNamesAHarmonicNote() {
        for (const QString name : {"A2", "D4", "F#5"}) {
            // The measure expects ten harmonics.
            Sound tone = noise(Seconds{1}, Decibels{-60});
            for (int number = 1; number <= 10; ++number) {
                mixInto(tone, sine(equalTempered(Text::toKey(name).value()) * number, Seconds{1},
                                   0.2F / static_cast<float>(number)));
            }
            save(m_file, tone);
            const Csv rows = run({"pitch", m_file, "--salience", "classic"}).csv();
            QCOMPARE_GE(rows.size(), 15);
            for (const auto& row : rows.rows) {
                QCOMPARE(row["note"], name);
            }
        }
    }

    void findsNoPitchInNoiseOrSilence() {
        for (const Sound& sound : {noise(Seconds{2}, Decibels{-20}), Sound{std::vector<float>(88200)},
                                   Sound{std::vector<float>(100)}}) {
            save(m_file, sound);
            const Outcome refused = run({"pitch", m_file});
            QVERIFY2(refused.status == 1 && refused.out.isEmpty() && refused.err.contains("sound.wav: "),
                     refused.out);
        }
        for (const QString wrong : {"--transform=wavelet", "--salience=loud", "--voices=0", "--window=3",
                                    "--hop=0", "--lowest=5000"}) {
            QCOMPARE(run({"pitch", m_file, wrong}).status, 2);
        }
    }

    void namesBothKeysOfIntervalsOnTheRecordedPianos() {
        REQUIRE_SHARED()
        for (const QString piano : {"steinway-b", "upright", "home-upright"}) {
            const Csv chart = run({"tune", shared("pianos/" + piano)}).csv();
            QMap<int, Sound> notes;
            for (int midi = 36; midi <= 84; ++midi) {
                notes[midi] = load(noteFileOf(piano, midi));
            }
            for (const auto salience : {PitchSettings::Salience::Deviation, PitchSettings::Salience::Classic}) {
                double windows = 0;
                int right = 0;
                for (const int semitones : {3, 4, 7, 16}) {
                    for (int low = 36; low + semitones <= 84; ++low) {
                        PitchFinder finder(notes[low].rate,
                                           {.salience = salience, .voices = 2, .window = 16384, .hop = 20000});
                        for (const PitchFrame& frame :
                             finder.feed(together(notes[low], notes[low + semitones], Seconds{1.4}).samples)) {
                            const auto isRight = [&](int voice, int midi) {
                                return std::abs(frame.voices[voice].string.firstPartial.value /
                                                    chart.number(midi, "measured_hz") -
                                                1) < 0.03;
                            };
                            right += frame.voices.size() == 2 && isRight(0, low) && isRight(1, low + semitones)
                                         ? 1
                                         : 0;
                            ++windows;
                        }
                    }
                }
                const bool classic = salience == PitchSettings::Salience::Classic;
                qInfo("%s, %s: both right in %.1f %% of the windows", qPrintable(piano),
                      classic ? "classic" : "deviation", 100 * right / windows);
                // The classic measure assumes exact harmonics, and is poor on pianos. By chance it would get
                // none.
                QCOMPARE_GE(right, (classic ? 0.12 : 0.95) * windows);
            }
        }
    }

    void theTrackerNamesIntervalsOnTheRecordedPianos() {
        REQUIRE_SHARED()
        for (const QString piano : {"steinway-b", "upright", "home-upright"}) {
            Visit visit;
            addRecordings(visit, importRecordings({shared("pianos/" + piano)}, {}, [](double) {
                                     return true;
                                 }).recordings);
            const Scale scale = railsback::scaleOf({}, visit);
            const Aims aims = aimsOf(scale, makeChart(scale, Curve(), {}));

            int pairs = 0;
            int named = 0;
            std::vector<double> errors;
            for (const IntervalType type : {intervals::majorThird, intervals::fifth, intervals::tenth}) {
                for (Key low{36}; low + type.semitones <= keys::C6; low = low + 2) {
                    const std::optional<HeardInterval> heard = lastIntervalIn(
                        together(load(noteFileOf(piano, low.midi)),
                                 load(noteFileOf(piano, low.midi + type.semitones)), Seconds{2.7}),
                        aims);
                    ++pairs;
                    if (heard && heard->low == low && heard->type == type) {
                        ++named;
                        errors.push_back(heard->beat
                                             ? abs(heard->beat->rate -
                                                   partialPair(scale, pitchesAsFound(scale), low, type)->beat())
                                                   .value
                                             : INFINITY);
                    }
                }
            }
            qInfo("%s: %d of %d named; beat against the single keys' %.2f Hz, median, and %.2f at the 90th "
                  "percentile",
                  qPrintable(piano), named, pairs, median(errors), quantile(errors, 0.9));
            QCOMPARE_GE(named, 0.95 * pairs);
            QCOMPARE_LE(median(errors), 0.2);
            for (const Recording& recording : visit.recordings) {
                Sound alone = load(recording.file);
                alone.samples.resize(44100);
                QVERIFY2(!lastIntervalIn(alone, aims), qPrintable(recording.file));
            }
        }
    }
};

RAILSBACK_TEST(PitchTest)
#include "pitch_test.moc"
