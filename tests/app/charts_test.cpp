#include "core/base/statistics.h"
#include "core/theory/stiff_string.h"
#include "core/visit/optimise.h"
#include "core/visit/targets.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

#include <numeric>

using namespace railsback;
using namespace railsback::test;

/// The charts of whole pianos, against a demo piano's truth or a recorded one's independent measurement.
class ChartsTest : public QObject {
    Q_OBJECT

    QMap<QString, QByteArray> m_charts;
    QTemporaryDir m_projects;

    [[nodiscard]] QString projectOf(const QString& piano) const {
        return m_projects.filePath(piano + ".piano");
    }

    /// From the piano's project, so that its keys are measured only once.
    [[nodiscard]] Outcome tune(const QString& piano, const QStringList& options = {}) const {
        return run(QStringList{"tune", projectOf(piano)} + options);
    }

    static Outcome tuneFrom(const QString& piano, int lowest, int highest, int step) {
        QStringList call{"tune"};
        for (int midi = lowest; midi <= highest; midi += step) {
            call << noteFileOf(piano, midi);
        }
        return run(call);
    }

    /// A chart with just the columns that are scored.
    static QByteArray targetsOf(const Curve& curve) {
        QByteArray chart = "midi,target_hz,target_cents\n";
        for (const Key key : curve.compass().keys()) {
            chart += QString::asprintf("%d,%.6f,%.3f\n", key.midi,
                                       transposed(equalTempered(key), curve[key]).value, curve[key].value)
                         .toLatin1();
        }
        return chart;
    }

    struct Effect {
        double moved = 0;
        double thirdsStep = 0;
    };

    /// Of a variant of a method, whose chart is set beside the plain method's.
    static Effect effectOf(const QString& variant, const QString& piano, const QByteArray& chart,
                           const QByteArray& plain) {
        const QMap<QString, double> figures = score(chart, piano);
        const std::vector<double> cents = Csv(chart).numbers("target_cents");
        const Effect effect{distanceBetween(Csv(chart), Csv(plain)), figures["thirds_step"]};
        qInfo("%s: moved %.2f, lowest octave %.0f, purity %.1f, thirds %.1f", qPrintable(variant), effect.moved,
              std::reduce(cents.begin(), cents.begin() + 12) / 12, figures["purity"], effect.thirdsStep);
        return effect;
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
            m_charts[piano] = run({"tune", folderOf(piano)}).out;
            QCOMPARE(run({"tune", folderOf(piano), "-o", projectOf(piano)}).status, 0);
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
        QCOMPARE(run({"tune", folderOf(piano)}).out, m_charts[piano]);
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
        for (const QString variant :
             {"--seed=1", "--weighting=loudness", "--smoothing=jnd", "--cooling=zero", "--seed=2"}) {
            const Effect effect = effectOf(variant, piano, tune(piano, {variant}).out, m_charts[piano]);
            QCOMPARE(effect.moved > 0, variant != "--seed=1");
            // Whatever the variant, the guards keep the thirds even.
            QCOMPARE_LT(effect.thirdsStep, 2);
        }
    }

    void showsWhatTheyDoToThePapersProcedure() {
        QFETCH_GLOBAL(QString, piano);
        // Its spectra are slow to make, so all variants share them.
        const Project project = projectIn(projectOf(piano));
        const Scale scale = railsback::scaleOf(project.instrument, project.visit());
        const PerKey<paper::Intensities> spectra = paperSpectra(scale, project.visit(), standardPitch).value();
        const auto chartOf = [&](const EntropyVariant& variant, std::uint64_t seed = 1) {
            const TuningSettings settings{.method = Method::named("entropy-2012").value(), .variant = variant};
            return targetsOf(EntropyMethod(scale, settings, spectra).run(seed).value());
        };
        const QByteArray plain = chartOf({});
        for (const auto& [variant, chart] : {std::pair{QString("--seed=1"), plain},
                                             {"--weighting=loudness", chartOf({.loudness = true})},
                                             {"--smoothing=jnd", chartOf({.smoothing = true})},
                                             {"--cooling=annealing", chartOf({.annealing = true})},
                                             {"--seed=2", chartOf({}, 2)}}) {
            const Effect effect = effectOf(variant, piano, chart, plain);
            QCOMPARE(effect.moved > 0, variant != "--seed=1");
            // Whatever the variant, the thirds are uneven.
            QCOMPARE_GE(effect.thirdsStep, 2);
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
