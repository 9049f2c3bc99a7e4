#include "core/base/statistics.h"
#include "core/music/stiff_string.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <numeric>

using namespace railsback;
using namespace railsback::test;

/// The charts of whole pianos, against a demo piano's truth or a recorded one's independent measurement.
class ChartsTest : public QObject {
    Q_OBJECT

    QMap<QString, QByteArray> m_charts;

    static Outcome tune(const QString& piano, const QStringList& options = {}) {
        return run(QStringList{"tune", folderOf(piano)} + options);
    }

    static Outcome tuneFrom(const QString& piano, int lowest, int highest, int step) {
        QStringList call{"tune"};
        for (int midi = lowest; midi <= highest; midi += step) {
            call << recordingOf(piano, midi);
        }
        return run(call);
    }

private slots:
    void initTestCase_data() {
        QTest::addColumn<QString>("piano");
        // Of purity, the thirds' step and the worst fifth with the standard levels and with the recorded ones,
        // and of the medians of f1 and B.
        QTest::addColumn<QList<double>>("limits");
        QTest::addColumn<QList<double>>("limitsAsRecorded");
        QTest::addColumn<QList<double>>("measuringLimits");
        const auto add = [](const char* piano, const QList<double>& standard, const QList<double>& recorded) {
            QTest::newRow(piano) << piano << standard << recorded
                                 << (isDemo(piano) ? QList{0.1, 0.3} : QList{0.5, 1.5});
        };
        add("demo-grand", {3.2, 0.4, 2.5}, {3.2, 0.4, 2.5});
        add("demo-spinet", {16.0, 1.7, 2.6}, {16.0, 1.7, 2.6});
        add("steinway-b", {6.0, 0.8, 2.3}, {5.7, 0.9, 2.5});
        add("upright", {9.8, 1.0, 2.5}, {9.8, 1.0, 2.5});
        add("home-upright", {11.7, 1.2, 3.0}, {11.2, 1.5, 4.0});
    }

    void init() {
        QFETCH_GLOBAL(QString, piano);
        REQUIRE_PIANO(piano)
        if (!m_charts.contains(piano)) {
            m_charts[piano] = tune(piano).out;
        }
    }

    void reachesTheScores() {
        QFETCH_GLOBAL(QString, piano);
        QFETCH_GLOBAL(QList<double>, limits);
        QFETCH_GLOBAL(QList<double>, limitsAsRecorded);
        QFETCH_GLOBAL(QList<double>, measuringLimits);
        for (const auto& [chart, most] :
             {std::pair{m_charts[piano], limits},
              std::pair{tune(piano, {"--levels", "recorded"}).out, limitsAsRecorded}}) {
            const QMap<QString, double> figures = score(chart, piano);
            qInfo() << figures;
            QCOMPARE_LE(figures["purity"], most[0]);
            QCOMPARE_LE(figures["thirds_step"], most[1]);
            QCOMPARE_LE(figures["worst_fifth"], most[2]);
            QCOMPARE_LE(figures["f1_median"], measuringLimits[0]);
            QCOMPARE_LE(figures["b_median"], measuringLimits[1]);
        }
    }

    void theEntropyStepOnlyRefinesTheFitOfTheIntervals() {
        QFETCH_GLOBAL(QString, piano);
        const Outcome fit = tune(piano, {"--freedom", "0"});
        const QMap<QString, double> before = score(fit.out, piano);
        const double moved = distanceBetween(fit.csv(), Csv(m_charts[piano]));
        qInfo("the fit stretches by %.1f RMS, and entropy moves it by %.2f; before that: purity %.2f, thirds "
              "%.2f, fifth %.2f",
              rootMeanSquare(fit.csv().numbers("target_cents")), moved, before["purity"], before["thirds_step"],
              before["worst_fifth"]);
        QVERIFY(moved > 0.2 && moved < 1.5);
        QCOMPARE_LT(score(m_charts[piano], piano)["worst_fifth"], before["worst_fifth"]);
    }

    void isPurerThanTheOctaveCharts() {
        QFETCH_GLOBAL(QString, piano);
        const double purity = score(m_charts[piano], piano)["purity"];
        for (const char* method : {"4:2", "6:3"}) {
            QCOMPARE_LT(purity, score(tune(piano, {"--method", method}).out, piano)["purity"]);
        }
    }

    void hardlyDependsOnTheSeed() {
        QFETCH_GLOBAL(QString, piano);
        QCOMPARE(tune(piano).out, m_charts[piano]);
        const double distance = distanceBetween(tune(piano, {"--seed", "2"}).csv(), Csv(m_charts[piano]));
        qInfo("two seeds differ by %.3f", distance);
        QVERIFY(distance > 0 && distance <= 0.2);
    }

    void needsOnlyEightKeys() {
        QFETCH_GLOBAL(QString, piano);
        for (const int lowest : {22, 24}) {
            const Outcome few = tuneFrom(piano, lowest, 108, 12);
            const double distance = distanceBetween(few.csv(), Csv(m_charts[piano]));
            qInfo("eight keys from %d differ by %.2f", lowest, distance);
            QCOMPARE_LE(distance, 2.5);
            QVERIFY(!few.err.contains("guesses"));
        }
    }

    void warnsWithOnlyTheMiddleOctave() {
        QFETCH_GLOBAL(QString, piano);
        const Outcome middle = tuneFrom(piano, 60, 72, 1);
        QVERIFY2(middle.err.contains("warning: No recorded key is near A0 to B2"), qPrintable(middle.err));
        CHECK_NEAR(middle.csv().number(21, "target_cents"), 0, 50);
    }

    void octaveChartsMeetByTheIndependentB() {
        QFETCH_GLOBAL(QString, piano);
        const QMap<int, ReferenceKey> reference = referenceOf(piano);
        for (const auto& [method, high] : {std::pair{"4:2", 2}, {"6:3", 3}}) {
            const Csv chart = tune(piano, {"--method", method}).csv();
            const auto partial = [&](int midi, int n) {
                return StiffString{Hertz{chart.number(midi, "target_hz")}, reference[midi].string.inharmonicity}
                    .partial(n);
            };
            std::vector<double> misses;
            for (int midi = 33; midi <= 81; ++midi) {
                misses.push_back(abs(interval(partial(midi, 2 * high), partial(midi + 12, high))).value);
            }
            qInfo("%s misses by %.2f", method, median(misses));
            QCOMPARE_LE(median(misses), 0.3);
        }
    }

    void showsWhatLoudnessSmoothingAndCoolingDo() {
        QFETCH_GLOBAL(QString, piano);
        for (const QString method : {"entropy", "entropy-2012"}) {
            const QString otherCooling = method == "entropy" ? "--cooling=zero" : "--cooling=annealing";
            QByteArray plain;
            for (const QString& variant :
                 QStringList{"--seed=1", "--weighting=loudness", "--smoothing=jnd", otherCooling, "--seed=2"}) {
                const QByteArray chart = tune(piano, {"--method", method, variant}).out;
                plain = plain.isEmpty() ? chart : plain;
                const QMap<QString, double> figures = score(chart, piano);
                const std::vector<double> cents = Csv(chart).numbers("target_cents");
                const double moved = distanceBetween(Csv(chart), Csv(plain));
                qInfo("%s %s: moved %.2f, lowest octave %.0f, purity %.1f, thirds %.1f", qPrintable(method),
                      qPrintable(variant), moved, std::reduce(cents.begin(), cents.begin() + 12) / 12,
                      figures["purity"], figures["thirds_step"]);
                QVERIFY(variant == "--seed=1" || moved > 0);
                // Whatever the variant, the guards keep the thirds even, and the paper's procedure does not.
                QCOMPARE(figures["thirds_step"] < 2, method == "entropy");
            }
        }
    }

    void runsThePapersProcedureInWholeCents() {
        QFETCH_GLOBAL(QString, piano);
        const Outcome paper = tune(piano, {"--method", "entropy-2012"});
        const std::vector<double> cents = paper.csv().numbers("target_cents");
        qInfo() << score(paper.out, piano);
        QCOMPARE(cents.size(), 88);
        QVERIFY(std::ranges::all_of(cents, [](double each) { return each == std::round(each); }));
        QCOMPARE_GT(rootMeanSquare(cents), 1.0);
        QCOMPARE(paper.csv().number(69, "target_hz"), 440.0);
    }
};

RAILSBACK_TEST(ChartsTest)
#include "charts_test.moc"
