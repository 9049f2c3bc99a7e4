#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/sql.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QRegularExpression>
#include <QTemporaryDir>

using namespace railsback;
using namespace railsback::test;

/// The curve belongs to the instrument and to the tuner's taste, not to the blow or the microphone.
class StretchTest : public QObject {
    Q_OBJECT

    static Csv chartOf(const QString& folder, const QStringList& options = {}) {
        return run(QStringList{"tune", folder} + options).csv();
    }

    static double worstBetween(const Csv& a, const Csv& b) {
        double worst = 0;
        for (int midi = 21; midi <= 108; ++midi) {
            worst = std::max(worst, std::abs(a.number(midi, "target_cents") - b.number(midi, "target_cents")));
        }
        return worst;
    }

    static void checkAgreement(const QStringList& folders) {
        QList<Csv> standard;
        QList<Csv> recorded;
        for (const QString& folder : folders) {
            standard << chartOf(folder);
            recorded << chartOf(folder, {"--levels", "recorded"});
        }
        double furthest = 0;
        double furthestAsRecorded = 0;
        for (qsizetype i = 0; i < folders.size(); ++i) {
            for (qsizetype j = 0; j < i; ++j) {
                const double apart = distanceBetween(standard[i], standard[j]);
                const double asRecorded = distanceBetween(recorded[i], recorded[j]);
                qInfo("%lld and %lld: %.2f RMS and %.1f at worst; with the recorded levels %.2f and %.1f", j, i,
                      apart, worstBetween(standard[i], standard[j]), asRecorded,
                      worstBetween(recorded[i], recorded[j]));
                QCOMPARE_LE(apart, 0.8);
                QCOMPARE_LE(worstBetween(standard[i], standard[j]), 3.0);
                furthest = std::max(furthest, apart);
                furthestAsRecorded = std::max(furthestAsRecorded, asRecorded);
            }
        }
        // The recordings do differ in a way that matters.
        QCOMPARE_GT(furthestAsRecorded, 2 * furthest);
    }

    /// The median width in cents of the lowest twelve octaves at their 6:3 partials, by the reference's B.
    static double lowSixThreeWidth(const Csv& chart, const QString& piano) {
        const QMap<int, ReferenceKey> reference = referenceOf(piano);
        const auto partial = [&](int midi, int number) {
            return StiffString{Hertz{chart.number(midi, "target_hz")}, reference[midi].string.inharmonicity}
                .partial(number);
        };
        std::vector<double> widths;
        for (int midi = 21; midi < 33; ++midi) {
            if (reference.contains(midi) && reference.contains(midi + 12)) {
                widths.push_back(interval(partial(midi, 6), partial(midi + 12, 3)).value);
            }
        }
        return median(widths);
    }

private slots:
    void softLoudAndDistantRecordingsAgree() {
        REQUIRE_SHARED()
        checkAgreement({folderOf("c3-soft"), folderOf("c3-loud"), folderOf("c3-far")});
    }

    void dullAndBrightMicrophonesAgree_data() { addPianoRows({"demo-grand", "steinway-b"}); }

    void dullAndBrightMicrophonesAgree() {
        FETCH_PIANO()
        const QTemporaryDir dull;
        const QTemporaryDir bright;
        const QFileInfoList files = QDir(folderOf(piano)).entryInfoList({"*.flac"});
        forEachInParallel(files.size(), [&](std::size_t i) {
            const QFileInfo file(files.at(static_cast<qsizetype>(i)).filePath());
            const Sound note = amplified(load(file.filePath()), 0.7F);
            save(dull.filePath(file.baseName() + ".wav"), lowPassed(note, Hertz{500}));
            save(bright.filePath(file.baseName() + ".wav"), highPassed(note, Hertz{1000}));
        });
        checkAgreement({folderOf(piano), dull.path(), bright.path()});
    }

    void followsTheSteinwaysOwnTuner() {
        REQUIRE_SHARED()
        const Csv chart = chartOf(folderOf("steinway-b"));
        const QMap<int, ReferenceKey> tuner = referenceOf("steinway-b");
        const auto aboveTheTuner = [&](int lowest, int highest) {
            std::vector<double> cents;
            for (const int midi : tuner.keys()) {
                if (midi >= lowest && midi <= highest) {
                    cents.push_back(
                        interval(tuner[midi].string.firstPartial, Hertz{chart.number(midi, "target_hz")})
                            .value);
                }
            }
            return cents;
        };
        const double middle = median(aboveTheTuner(57, 81));
        for (int lowest = 21; lowest < 21 + 6 * 12; lowest += 12) {
            std::vector<double> misses = aboveTheTuner(lowest, lowest + 11);
            std::ranges::transform(misses, misses.begin(),
                                   [&](double cents) { return std::abs(cents - middle); });
            qInfo("the octave from %d lies %.1f from its tuner's", lowest, median(misses));
            QCOMPARE_LE(median(misses), 4.0);
        }
    }

    void cleanKeepsTheLowBassNearSixThree_data() {
        addPianoRows({"demo-grand", "demo-upright", "steinway-b", "upright", "home-upright"});
    }

    void cleanKeepsTheLowBassNearSixThree() {
        FETCH_PIANO()
        const double clean = lowSixThreeWidth(chartOf(folderOf(piano), {"--style", "clean"}), piano);
        const double balanced = lowSixThreeWidth(chartOf(folderOf(piano)), piano);
        qInfo("6:3 is %.1f wide, and %.1f when balanced", clean, balanced);
        CHECK_NEAR(clean, 0, 1.5);
        QCOMPARE_GT(balanced, 3.0);
    }

    void eachEndHasItsOwnControl() {
        const QString piano = folderOf("demo-upright");
        const Csv plain = chartOf(piano);
        const Csv shaped = chartOf(piano, {"--bass-stretch", "-13", "--treble-stretch", "5,5"});
        const auto moved = [&](int midi) {
            return shaped.number(midi, "target_cents") - plain.number(midi, "target_cents");
        };
        CHECK_NEAR(moved(21), 13, 0.002);
        CHECK_NEAR(moved(108), 5.5, 0.002);
        for (int midi = 22; midi < 108; ++midi) {
            QCOMPARE(moved(midi) == 0, midi >= 53 && midi <= 72);
            CHECK_NEAR(moved(midi - 1) - 2 * moved(midi) + moved(midi + 1), 0, 0.03);
        }

        // A locked key stays, and its neighbours meet it.
        const Csv locked = chartOf(piano, {"--bass-stretch", "20", "--pin", "A1=-14"});
        QCOMPARE(locked.number(33, "target_cents"), -14.0);
        CHECK_NEAR((locked.number(32, "target_cents") + locked.number(34, "target_cents")) / 2, -14, 1.5);
        QCOMPARE(run({"tune", piano, "--bass-stretch", "21"}).status, 2);
        QVERIFY(run({"tune", piano, "--levels", "loud"}).err.contains("recorded"));
    }

    void saysWhereALimitHoldsTheCurve() {
        const QTemporaryDir folder;
        const QString report = folder.filePath("report.pdf");
        const auto printed = [&] { return QString(runProgram("pdftotext", {report, "-"}).out).simplified(); };
        QVERIFY(run({"tune", folderOf("demo-spinet"), "-o", report}).err.contains("At A0 to "));
        QVERIFY(printed().contains("near its limit"));
        QVERIFY(!run({"tune", folderOf("demo-grand"), "--style", "clean", "-o", report}).err.contains("limit"));
        QVERIFY(!printed().contains("limit"));
        // Under each register its type, and two beats.
        const QString page = runProgram("pdftotext", {"-layout", report, "-"}).out;
        QVERIFY2(page.contains(QRegularExpression(
                     R"(Low bass A0.*\n+ *6:3, (pure|a little wide).*\n+ *6:3 beats \+?0\.[01] )")),
                 qPrintable(page.left(1200)));
    }

    void aStoredTuningKeepsItsCurveAndItsLevels() {
        const QTemporaryDir folder;
        const QString old = folder.filePath("old.piano");
        write(old, contentsOf(RAILSBACK_SOURCE_DIR "/tests/data/version-1.piano"));
        const QString stored = sqlOn(old, "SELECT json_extract(curve, '$.cents[0]') FROM tunings").toString();
        const Csv opened = chartOf(old);
        CHECK_NEAR(opened.numbers("target_cents").front(), stored.toDouble(), 0.001);
        QCOMPARE(distanceBetween(chartOf(old, {"--levels", "recorded"}), opened), 0.0);
        // Another seed computes it again, with the levels that it was made with.
        QCOMPARE(distanceBetween(chartOf(old, {"--seed", "7"}),
                                 chartOf(old, {"--seed", "7", "--levels", "recorded"})),
                 0.0);
        QCOMPARE_GT(distanceBetween(chartOf(old, {"--levels", "standard"}), opened), 0.1);

        const QString fresh = folder.filePath("new.piano");
        const QString json = folder.filePath("new.json");
        QCOMPARE(run({"tune", old, "--levels", "standard", "--bass-stretch", "-4", "-o", fresh}).status, 0);
        QCOMPARE(run({"tune", fresh, "-o", json}).status, 0);
        QVERIFY(contentsOf(json).contains(R"("levels": "standard")") &&
                contentsOf(json).contains(R"("bass_stretch_cents": -4)"));
    }

    void takesTemperamentsAsTunersHaveThem() {
        const QTemporaryDir folder;
        const QString piano = folderOf("demo-grand");
        const Csv named = chartOf(piano, {"--temperament", "vallotti"});
        const QString offsets = "5.87/0/1.96/3.91/-1.96/7.82/-1.96/3.91/1.96/0/5.87/-3.91";
        QCOMPARE_LE(distanceBetween(chartOf(piano, {"--temperament", offsets}), named), 0.005);
        // Relative to C, as many tables are. Every A must stay all the same.
        write(folder.filePath("Vallotti.TEM"),
              "A -5.87\r\nA# 0\r\nB -9.78\r\nC 0 the key note\r\nC# -5.87\r\nD -3.91\r\n"
              "D# -1.96\r\nE -7.82\r\nF 1.96\r\nF# -7.82\r\nG -1.96\r\nG# -3.91\r\n");
        QCOMPARE_LE(distanceBetween(chartOf(piano, {"--temperament", folder.filePath("Vallotti.TEM")}), named),
                    0.01);

        const Outcome tooFew = run({"tune", piano, "--temperament", "-1/2/3"});
        QVERIFY2(tooFew.status == 2 && tooFew.err.contains("there are 3"), qPrintable(tooFew.err));
        const Outcome missing = run({"tune", piano, "--temperament", folder.filePath("none.tem")});
        QVERIFY(missing.status == 1 && missing.err.contains("none.tem"));
    }
};

RAILSBACK_TEST(StretchTest)
#include "stretch_test.moc"
