#include "core/disk/paths.h"
#include "core/export/table.h"
#include "core/words/file_names.h"
#include "tests/support/suite.h"

using namespace railsback;

class FileNamesTest : public QObject {
    Q_OBJECT

private slots:
    void namesNoFileAfterADeviceOfWindows() {
        QCOMPARE(asFileName("Aux"), "Aux_");
        QCOMPARE(asFileName("CON. Hall"), "CON_. Hall");
        QCOMPARE(asFileName("Concert grand"), "Concert grand");
    }

    void readsEverySchemeFromTheWholeFolder_data() {
        QTest::addColumn<QStringList>("names");
        QTest::newRow("MIDI") << QStringList{"058", "060", "061"};
        QTest::newRow("keys") << QStringList{"key 38", "key 40", "key 41"};
        QTest::newRow("notes") << QStringList{"Piano.ff.Bb3", "c4", "C♯4"};
        QTest::newRow("spelt") << QStringList{"As3", "Flügel C4 v2", "Cis4"};
        QTest::newRow("C3 in the middle") << QStringList{"A#2", "C3", "Db3"};
        QTest::newRow("with a take number") << QStringList{"58_take1", "60_take2", "61_take1"};
    }

    void readsEverySchemeFromTheWholeFolder() {
        QFETCH(QStringList, names);
        const std::vector<std::optional<Key>> expected{Key{58}, Key{60}, Key{61}};
        std::vector<NamedSound> files;
        for (const QString& name : names) {
            files.push_back({name, equalTempered(*expected[files.size()], Hertz{410})});
        }
        const NameReading reading = readFileNames(files, {});
        QCOMPARE(reading.keys, expected);
        CHECK_NEAR(reading.pianoPitch.value().value, -122, 1);
    }

    void ignoresNumbersThatCountSomethingElse() {
        const std::array files{NamedSound{"memo 1", Hertz{440}}, NamedSound{"memo 2", Hertz{110}},
                               NamedSound{"memo 3", Hertz{880}}};
        const NameReading reading = readFileNames(files, {});
        QVERIFY(!reading.pianoPitch && !reading.keys[0] && !reading.contradicted);
    }

    void showsAPathWithTheSystemsOwnSeparators() {
        QCOMPARE(disk::aboutFile("notes/060.wav", "it is silent"),
                 test::isWindows ? "notes\\060.wav: it is silent" : "notes/060.wav: it is silent");
    }

    void keepsAFileNameTextInCsv() {
        QCOMPARE(csvLine({QString("=1+1"), QString("a,\"b\""), figure(-0.0001, 2), Cell{}, figure(-3)}),
                 "'=1+1,\"a,\"\"b\"\"\",0.00,,-3\n");
    }
};

RAILSBACK_TEST(FileNamesTest)
#include "file_names_test.moc"
