#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class RecognitionTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() {
        QTest::addColumn<QString>("piano");
        for (const char* piano : {"steinway-b", "steinway-b-take2", "upright", "home-upright"}) {
            QTest::newRow(piano) << piano;
        }
    }

    void initTestCase() { REQUIRE_SHARED() }

    void namesEveryKeyFromItsSound() {
        QFETCH_GLOBAL(QString, piano);
        const Csv rows = run({"analyze", "--blind", shared("pianos/" + piano)}).csv();
        QCOMPARE(rows.size(), QDir(shared("pianos/" + piano)).entryList({"*.flac"}).size());
        for (const auto& row : rows.rows) {
            QCOMPARE(row["midi"].toInt(), QFileInfo(row["file"]).baseName().toInt());
        }
    }

    void importsOneLongRecording_data() {
        QTest::addColumn<QString>("order");
        for (const char* order : {"ascending", "descending", "skipping", "repeating"}) {
            QTest::newRow(order) << order;
        }
    }

    void importsOneLongRecording() {
        QFETCH_GLOBAL(QString, piano);
        QFETCH(QString, order);
        std::vector<Key> played;
        for (const Key key : Compass{}.keys()) {
            const int times = order == "skipping" && key.midi % 5 == 3    ? 0
                              : order == "repeating" && key.midi % 7 == 2 ? 2
                                                                          : 1;
            played.insert(played.end(), QFile::exists(recordingOf(piano, key.midi)) ? times : 0, key);
        }
        if (order == "descending") {
            std::ranges::reverse(played);
        }
        const QTemporaryDir folder;
        const QString file = folder.filePath("Voice memo 1.wav");
        save(file, scaleOf(piano, played));

        const QString project = folder.filePath("scale.piano");
        const Outcome tuned = run({"tune", file, "-o", project, "-o", folder.filePath("chart.csv")});
        const Csv rows = run({"analyze", project}).csv();
        const std::vector<double> named = rows.numbers("midi");
        const std::vector<double> starts = rows.numbers("start_s");
        for (std::size_t i = 0; i < std::min(played.size(), named.size()); ++i) {
            CHECK_NEAR(starts[i], 0.5 + 1.5 * static_cast<double>(i), 0.15);
            QCOMPARE(named[i], played[i].midi);
        }
        QCOMPARE(rows.size(), played.size());
        static QMap<QString, double> singles;
        if (!singles.contains(piano)) {
            singles[piano] = score(run({"tune", shared("pianos/" + piano)}).out, piano)["purity"];
        }
        const double purity = score(contentsOf(folder.filePath("chart.csv")), piano)["purity"];
        qInfo("purity %.2f against %.2f, %d warnings", purity, singles[piano],
              static_cast<int>(tuned.err.count("warning")));
        QCOMPARE_LE(purity, 1.1 * singles[piano]);
    }
};

RAILSBACK_TEST(RecognitionTest)
#include "recognition_test.moc"
