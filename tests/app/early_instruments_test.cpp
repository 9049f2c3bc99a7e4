#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/theory/typical_piano.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <QJsonDocument>
#include <QJsonObject>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// Harpsichords and fortepianos, whose strings are far less stiff than a modern piano's.
class EarlyInstrumentsTest : public QObject {
    Q_OBJECT

    static constexpr Compass fiveOctaves{Key{29}, Key{89}};
    static constexpr Hertz baroquePitch{415};
    static constexpr Inharmonicity thinWire{3e-5};

    using Stiffness = std::function<Inharmonicity(Key)>;

    QTemporaryDir m_harpsichord;

    /// Its partials fall as the given power of their number, and the higher ones die sooner.
    static Sound plucked(const StiffString& string, double fall) {
        constexpr Hertz rate{44100};
        Sound sound = noise(Seconds{2.1}, Decibels{-75});
        for (int number = 1; number <= 40 && string.partial(number) < Hertz{16000}; ++number) {
            const Hertz frequency = string.partial(number);
            const std::complex<double> step =
                std::exp(std::complex(-1 - frequency.value / 1200, turn * frequency.value) / rate.value);
            std::complex<double> wave = std::polar(0.2 / std::pow(number, fall), square(number));
            for (float& sample : std::span(sound.samples).subspan(4410)) {
                sample += static_cast<float>(wave.imag());
                wave = std::norm(wave) > 1e-20 ? wave * step : 0;
            }
        }
        return sound;
    }

    static void writeNotes(const QTemporaryDir& folder, const std::function<Sound(const StiffString&)>& play,
                           const Stiffness& stiffness, int step = 1) {
        forEachInParallel((fiveOctaves.size() + step - 1) / step, [&](std::size_t i) {
            const Key key = fiveOctaves.at(static_cast<int>(i) * step);
            save(folder.filePath(QString("%1.wav").arg(key.midi, 3, 10, QChar('0'))),
                 play({equalTempered(key, baroquePitch), stiffness(key)}));
        });
    }

    static Outcome tune(const QString& input, const QStringList& options = {}) {
        return run(QStringList{"tune", input, "--a4", "415", "--compass", "F1-F6"} + options);
    }

    static QString kindOf(const QStringList& call) {
        const QTemporaryDir folder;
        std::ignore = run(call + QStringList{"-o", folder.filePath("chart.json")});
        return QJsonDocument::fromJson(contentsOf(folder.filePath("chart.json")))["instrument"]["kind"]
            .toString();
    }

    static double worstStiffnessError(const Csv& chart, const Stiffness& truth) {
        double worst = 0;
        for (const Key key : fiveOctaves.keys()) {
            const double error = std::abs(chart.number(key.midi, "inharmonicity") / truth(key).value - 1);
            worst = std::isnan(error) ? INFINITY : std::max(worst, error);
        }
        return worst;
    }

    static double largestOf(const std::vector<double>& cents) {
        return std::max(-quantile(cents, 0), quantile(cents, 1));
    }

private slots:
    void initTestCase() {
        writeNotes(
            m_harpsichord, [](const StiffString& string) { return plucked(string, 1); },
            [](Key) { return thinWire; });
    }

    void aHarpsichordKeepsItsOwnStiffnessAndGetsPureOctaves_data() {
        QTest::addColumn<std::function<Sound(const StiffString&)>>("play");
        QTest::addColumn<int>("step");
        const auto add = [](const char* name, int step, const std::function<Sound(const StiffString&)>& play) {
            QTest::newRow(name) << play << step;
        };
        add("bright", 1, [](const StiffString& string) { return plucked(string, 1); });
        add("dull", 1, [](const StiffString& string) { return plucked(string, 2); });
        add("struck", 1,
            [](const StiffString& string) { return synthesise({.string = string, .length = Seconds{2}}); });
        add("one key an octave", 12, [](const StiffString& string) { return plucked(string, 1); });
    }

    void aHarpsichordKeepsItsOwnStiffnessAndGetsPureOctaves() {
        QFETCH(std::function<Sound(const StiffString&)>, play);
        QFETCH(int, step);
        const QTemporaryDir folder;
        const Stiffness truth = [](Key) { return thinWire; };
        writeNotes(folder, play, truth, step);
        const Outcome tuned = tune(folder.path());
        const Csv chart = tuned.csv();
        qInfo("B is at worst %.1f %% off, and a target %.2f cents from equal",
              100 * worstStiffnessError(chart, truth), largestOf(chart.numbers("target_cents")));
        QCOMPARE_LE(worstStiffnessError(chart, truth), 0.1);
        QCOMPARE_LE(largestOf(chart.numbers("target_cents")), 4.0);
        for (int midi = 29; midi + 12 <= 89; ++midi) {
            const StiffString low{Hertz{chart.number(midi, "target_hz")}, thinWire};
            CHECK_NEAR(interval(low.partial(2), Hertz{chart.number(midi + 12, "target_hz")}).value, 0, 0.02);
        }
        QVERIFY2(tuned.err.contains("measure like a harpsichord's"), qPrintable(tuned.err));
    }

    void aFortepianosModelFollowsItsStrings() {
        const QTemporaryDir folder;
        // A third of a modern piano's in the middle, and rising less towards the top.
        const Stiffness truth = [](Key key) {
            return typical::inharmonicity(key.midi) * (std::exp(-0.015 * (key - keys::C4)) / 3);
        };
        writeNotes(
            folder, [](const StiffString& string) { return plucked(string, 1.5); }, truth, 4);
        const Outcome tuned = tune(folder.path(), {"--pitch-raise"});
        QCOMPARE_LE(worstStiffnessError(tuned.csv(), truth), 0.1);
        QVERIFY(tuned.err.contains("fortepiano's wire") && !tuned.err.contains("harpsichord"));
        QCOMPARE(kindOf({"tune", folder.path(), "--a4", "415", "--compass", "F1-F6"}), "fortepiano");
    }

    void theKindThatIsGivenDecidesTheTuningButNotTheStrings() {
        const QTemporaryDir folder;
        const QString project = folder.filePath("given.piano");
        QVERIFY(!tune(m_harpsichord.path(), {"--kind", "harpsichord", "-o", project}).err.contains("warning"));
        QVERIFY(!run({"tune", project}).err.contains("warning"));
        QVERIFY(run({"tune", project, "--style", "concert"}).err.contains("style has no effect"));

        const Outcome asPiano = run({"tune", project, "--kind", "grand"});
        QVERIFY(asPiano.err.contains("tuned as a piano"));
        QCOMPARE_GT(largestOf(asPiano.csv().numbers("target_cents")), 1.0);
        QCOMPARE_LE(worstStiffnessError(asPiano.csv(), [](Key) { return thinWire; }), 0.1);
        QVERIFY(run({"tune", folderOf("demo-grand"), "--kind", "harpsichord"}).err.contains("like a piano's"));
        QCOMPARE(run({"tune", project, "--kind", "organ"}).status, 2);
    }

    void aHarpsichordGetsNoOverpull() {
        const QStringList raise{"tune", m_harpsichord.path(), "--compass", "F1-F6", "--a4",
                                "422",  "--pitch-raise"};
        const Outcome raised = run(raise);
        QCOMPARE(largestOf(raised.csv().numbers("overpull_cents")), 0.0);
        QVERIFY(raised.err.contains("gets no overpull"));

        // 29 cents flat, with a wound string's share and then with a plain one's.
        CHECK_NEAR(run(raise + QStringList{"--kind", "grand", "--last-wound", "C3"})
                       .csv()
                       .number(40, "overpull_cents"),
                   3.3, 0.4);
        CHECK_NEAR(run(raise + QStringList{"--kind", "grand", "--last-wound", "none"})
                       .csv()
                       .number(40, "overpull_cents"),
                   6.9, 0.6);
    }

    void suggestsTheKind_data() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<QString>("kind");
        for (const auto& [piano, kind] : {std::pair{"demo-grand", "grand"},
                                          {"demo-spinet", "upright"},
                                          {"steinway-b", "grand"},
                                          {"c3-soft", "grand"},
                                          {"upright", "upright"},
                                          {"home-upright", "upright"},
                                          {"harpsichord", "harpsichord"}}) {
            QTest::newRow(piano) << piano << kind;
        }
    }

    void suggestsTheKind() {
        FETCH_PIANO()
        QFETCH(QString, kind);
        QCOMPARE(kindOf({"tune", folderOf(piano)}), kind);
    }

    void theRecordedHarpsichordsTrebleIsBelieved() {
        REQUIRE_SHARED()
        const Csv chart = run({"tune", folderOf("harpsichord"), "--compass", "F1-F6"}).csv();
        qInfo("C6 has %.2e, and a target lies %.2f cents from equal", chart.number(84, "inharmonicity"),
              largestOf(chart.numbers("target_cents")));
        CHECK_NEAR(chart.number(84, "inharmonicity"), 2.1e-4, 0.2e-4);
        QCOMPARE(chart.rowOf(88)["inharmonicity_source"], "measured");
        QCOMPARE_LE(largestOf(chart.numbers("inharmonicity")), 3e-4);
        QCOMPARE_LE(largestOf(chart.numbers("target_cents")), 1.0);
    }
};

RAILSBACK_TEST(EarlyInstrumentsTest)
#include "early_instruments_test.moc"
