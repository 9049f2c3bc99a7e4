#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

using namespace railsback;
using namespace railsback::test;

class RecognitionTest : public QObject {
    Q_OBJECT

private slots:
    void everyFileIsAUsableRecordingOfItsKey_data() {
        addPianoRows({"demo-grand", "demo-upright", "demo-spinet", "steinway-b", "steinway-b-take2", "upright",
                      "home-upright", "c3-soft", "c3-loud", "c3-far", "harpsichord"});
    }

    void everyFileIsAUsableRecordingOfItsKey() {
        FETCH_PIANO()
        for (const QStringList& options : {QStringList{}, {"--blind"}}) {
            const Csv rows = run(QStringList{"analyze", folderOf(piano)} + options).csv();
            QCOMPARE(rows.size(), QDir(folderOf(piano)).entryList({"*.flac"}).size());
            for (const auto& row : rows.rows) {
                QCOMPARE(row["midi"].toInt(), QFileInfo(row["file"]).baseName().toInt());
                QVERIFY2(row["flaw"].isEmpty() || (isDemo(piano) && row["flaw"] == "maybe-two-keys"),
                         qPrintable(row["file"] + ' ' + row["flaw"]));
            }
            qInfo("%lld files are recordings of their own keys", rows.size());
        }
    }

    void judgesTheRecordedFaults() {
        REQUIRE_SHARED()
        const Csv f5 = run({"analyze", "--blind", shared("faults/f5-taken-for-two.flac")}).csv();
        QCOMPARE(f5.size(), 1);
        QCOMPARE(f5.rows[0]["note"] + f5.rows[0]["flaw"], "F5");
        QCOMPARE(run({"follow", shared("faults/f5-taken-for-two.flac")}).csv().rows.back()["note"], "F5");
        for (const QString name : {"beep", "drone"}) {
            const Outcome refused = run({"analyze", shared("faults/" + name + ".flac")});
            QVERIFY2(refused.status == 1 && refused.err.contains("steady tone"), qPrintable(refused.err));
        }
    }

    void saysWhatItPassedOver() {
        const QTemporaryDir folder;
        Sound beep = noise(Seconds{4}, Decibels{-75});
        mixInto(beep, sine(Hertz{880}, Seconds{2}, 0.2F), Seconds{0.7});
        save(folder.filePath("beep.wav"), beep);
        const Outcome alone = run({"analyze", folder.filePath("beep.wav")});
        QVERIFY2(alone.status == 1 &&
                     alone.err.contains("beep.wav: no piano note was found in it, only a steady tone"),
                 qPrintable(alone.err));
        const Outcome followed = run({"follow", folder.filePath("beep.wav")});
        QVERIFY(followed.status == 0 && followed.err.contains("steady tone"));
        QCOMPARE(followed.csv().rows.back()["doubt"], "steady-tone");

        Sound scale = scaleOf("demo-upright", Compass{keys::C4, keys::C4 + 5}.keys());
        mixInto(scale, beep, Seconds{10});
        save(folder.filePath("scale.wav"), scale);
        const Outcome among = run({"analyze", folder.filePath("scale.wav")});
        QCOMPARE(among.csv().size(), 6);
        QVERIFY2(among.err.contains("scale.wav at 10.7 s: ignored a steady tone"), qPrintable(among.err));
    }

    void keepsTheOnlyRecordingOfAKeyThatIsPlainlyTheMainSound() {
        const QTemporaryDir folder;
        NoteRecipe recipe = singleString(keys::C7, "grand");
        recipe.alongside = {{transposed(recipe.string.firstPartial, Cents{710}), Decibels{-9}, Seconds{0.25}}};
        save(folder.filePath("C7.wav"), synthesise(recipe));
        const auto flawOfC7 = [&](const QStringList& options) {
            return run(QStringList{"analyze", folder.path()} + options).csv().rowOf(keys::C7.midi)["flaw"];
        };
        QCOMPARE(flawOfC7({}), "maybe-two-keys");
        save(folder.filePath("A4.wav"), synthesise(demo("grand").recipe(keys::A4)));
        QCOMPARE(flawOfC7({"--blind"}), "maybe-two-keys");
        QCOMPARE(run({"tune", folder.path()}).csv().rowOf(keys::C7.midi)["source"], "measured");
    }

    void offersToMeasureOlderRecordingsAgain() {
        const QTemporaryDir folder;
        const QString old = folder.filePath("old.piano");
        QVERIFY(QFile::copy(RAILSBACK_SOURCE_DIR "/tests/data/version-1.piano", old));
        QVERIFY(run({"analyze", old}).err.contains("--measure-again"));
        const QString renewed = folder.filePath("new.piano");
        QCOMPARE(run({"tune", old, "--measure-again", "-o", renewed}).status, 0);
        const Outcome after = run({"analyze", renewed});
        QVERIFY2(after.status == 0 && !after.err.contains("--measure-again"), qPrintable(after.err));
    }

    void importsOneLongRecording_data() {
        QTest::addColumn<QString>("piano");
        QTest::addColumn<QString>("order");
        for (const char* piano : {"demo-grand", "steinway-b", "steinway-b-take2", "upright", "home-upright"}) {
            for (const char* order : {"ascending", "descending", "skipping", "repeating"}) {
                QTest::addRow("%s, %s", piano, order) << piano << order;
            }
        }
    }

    void importsOneLongRecording() {
        FETCH_PIANO()
        QFETCH(QString, order);
        std::vector<Key> played;
        for (const Key key : Compass{}.keys()) {
            const int times = order == "skipping" && key.midi % 5 == 3    ? 0
                              : order == "repeating" && key.midi % 7 == 2 ? 2
                                                                          : 1;
            played.insert(played.end(), QFile::exists(noteFileOf(piano, key.midi)) ? times : 0, key);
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
        QVERIFY2(!tuned.err.contains("ignored"), qPrintable(tuned.err));
        static QMap<QString, double> singles;
        if (!singles.contains(piano)) {
            singles[piano] = score(run({"tune", folderOf(piano)}).out, piano)["purity"];
        }
        const double purity = score(contentsOf(folder.filePath("chart.csv")), piano)["purity"];
        qInfo("purity %.2f against %.2f, %d warnings", purity, singles[piano],
              static_cast<int>(tuned.err.count("warning")));
        QCOMPARE_LE(purity, 1.1 * singles[piano]);
    }
};

RAILSBACK_TEST(RecognitionTest)
#include "recognition_test.moc"
