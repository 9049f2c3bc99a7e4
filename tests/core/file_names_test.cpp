#include "core/disk/paths.h"
#include "core/export/table.h"
#include "core/import/file_keys.h"
#include "core/theory/typical_piano.h"
#include "core/words/file_names.h"
#include "core/words/note_names.h"
#include "core/words/text.h"
#include "tests/support/suite.h"

using namespace railsback;

class FileNamesTest : public QObject {
    Q_OBJECT

    static NamedSound sounding(int midi, const QString& name = {}, double cents = 0) {
        return {name, transposed(equalTempered(Key{midi}), typical::stretch(midi) + Cents{cents})};
    }

    static std::vector<NamedSound> keysFrom(int lowest, int highest, const std::function<QString(int)>& nameOf,
                                            double cents = 0) {
        std::vector<NamedSound> sounds;
        for (int midi = lowest; midi <= highest; ++midi) {
            sounds.push_back(sounding(midi, nameOf(midi), cents));
        }
        return sounds;
    }

    /// 0 where no name counts.
    static std::vector<int> countingKeys(const std::vector<NamedSound>& sounds,
                                         const KnownOfPiano& piano = {}) {
        std::vector<int> counting;
        for (const FileKey& key : readFileNames(sounds, piano).keys) {
            counting.push_back(key.counting().value_or(Key{0}).midi);
        }
        return counting;
    }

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
        QTest::newRow("German") << QStringList{"B3", "C4", "Des4"};
        QTest::newRow("sharp last") << QStringList{"A3#", "C4 #2", "C4#"};
        QTest::newRow("underscore for sharp") << QStringList{"A_3", "C4", "C_4"};
        QTest::newRow("underscore between") << QStringList{"A#_3", "C_4", "C#_4"};
        QTest::newRow("French") << QStringList{"Sib2", "Do3", "Réb3"};
        QTest::newRow("as a Mac writes accents") << QStringList{"La#3", "do4", QStringLiteral("Re\u0301b4")};
        QTest::newRow("with a take number") << QStringList{"58_take1", "60_take2", "61_take1"};
    }

    void readsEverySchemeFromTheWholeFolder() {
        QFETCH(QStringList, names);
        const std::vector expected{58, 60, 61};
        std::vector<NamedSound> files;
        for (const QString& name : names) {
            files.push_back({name, equalTempered(Key{expected[files.size()]}, Hertz{410})});
        }
        QCOMPARE(countingKeys(files), expected);
        CHECK_NEAR(readFileNames(files, {}).pianoPitch.value().value, -122, 1);
    }

    void aRecordersCountNeverMovesThePiano() {
        for (const int highest : {50, 108}) {
            for (const int first : {0, 1, 2, 3, 20, 21, 22, 23}) {
                const auto counted = [&](int midi) { return QString::asprintf("ZOOM%04d", midi - 21 + first); };
                const NameReading reading = readFileNames(keysFrom(21, highest, counted), {});
                QCOMPARE(reading.pianoPitch.has_value(), first == 0 || first == 1 || first == 21);
                CHECK_NEAR(reading.pianoPitch.value_or(Cents{}).value, 0, 1);
                QVERIFY(!reading.contradicted);
            }
        }
    }

    void aCountStopsCountingAtAKeyThatWasPlayedTwice() {
        std::vector<NamedSound> sounds;
        for (int count = 1; count <= 89; ++count) {
            sounds.push_back(sounding(count <= 60 ? count + 20 : count + 19, QString::asprintf("%02d", count)));
        }
        const std::vector<int> counting = countingKeys(sounds);
        QCOMPARE(counting[59], 80);
        QCOMPARE(std::count(counting.begin() + 60, counting.end(), 0), 29);
    }

    void namesStillSettleAFlatPianoAndALongKeyboard() {
        const auto numbered = [](int midi) { return QString::asprintf("%03d", midi); };
        const auto worded = [](int midi) { return QString::asprintf("Imperial %03d", midi); };
        CHECK_NEAR(readFileNames(keysFrom(40, 70, numbered, -100), {}).pianoPitch.value().value, -100, 6);
        CHECK_NEAR(readFileNames(keysFrom(40, 70, worded, -100), {}).pianoPitch.value().value, -100, 1);
        CHECK_NEAR(readFileNames(keysFrom(21, 108, worded, -100), {}).pianoPitch.value().value, -100, 1);
        CHECK_NEAR(readFileNames(keysFrom(12, 108, worded), {}).pianoPitch.value().value, 0, 1);
        QCOMPARE(countingKeys({sounding(69, "A4", -195)}), std::vector{69});
    }

    void oneNameAmongManyDoesNotMoveThePiano() {
        for (const int sound : {57, 60, 61}) {
            const auto misnamed = [&](int midi) { return midi == sound ? "B3" : QString(); };
            const NameReading reading = readFileNames(keysFrom(22, 100, misnamed), {});
            QVERIFY(!reading.settlesSemitone && !reading.pianoPitch && !reading.contradicted);
            QVERIFY(reading.keys[sound - 22].said == Key{59} && reading.keys[sound - 22].isOverruled);
        }
        QVERIFY(readFileNames(std::array{sounding(61, "B3")}, {}).contradicted);
    }

    void findsTheSharpsAmongEveryThirdKey() {
        for (const QString sharp : {"_%1", "%1+"}) {
            std::vector<NamedSound> sounds;
            for (int midi = 36; midi < 96; midi += 3) {
                const QString name = QStringList{"C%1", "D" + sharp, "F" + sharp, "A%1"}.at(midi % 12 / 3);
                sounds.push_back(sounding(midi, name.arg(midi / 12 - 1), midi % 2 == 0 ? 0 : 12));
            }
            const std::vector<int> counting = countingKeys(sounds);
            QCOMPARE(counting[0], 36);
            QCOMPARE(counting[1], sharp == "_%1" ? 39 : 0);
        }
    }

    void keepsTheNamesOfTakesBeforeAndAfterAPitchRaise() {
        for (const double before : {-36.0, -60.0, -100.0}) {
            for (const int step : {1, 12}) {
                std::vector<NamedSound> sounds;
                std::vector<int> expected;
                for (const auto& [take, cents] : {std::pair{"before", before}, {"raised", 0.0}}) {
                    for (int midi = 33; midi <= 81; midi += step) {
                        sounds.push_back(
                            sounding(midi, QString::asprintf("%s_%03d", take, midi), cents + midi % 5));
                        expected.push_back(midi);
                    }
                }
                QCOMPARE(countingKeys(sounds), expected);
            }
        }
        QCOMPARE(countingKeys({sounding(57, "A3"), sounding(69, "A4"), sounding(69, "A4 again", 36)}),
                 (std::vector{57, 69, 69}));
    }

    void keepsTheNameOfOneKeyThatWasRaisedToPitch() {
        std::vector<NamedSound> sounds = keysFrom(
            57, 69, [](int midi) { return QString::number(midi); }, -90);
        sounds.push_back(sounding(60, "60 tuned"));
        QCOMPARE(countingKeys(sounds).back(), 60);
    }

    void tellsASlackStringFromAWrongName() {
        const auto with = [](const std::vector<NamedSound>& more) {
            std::vector sounds{sounding(57, "A3"), sounding(59, "B3"), sounding(60, "C4"), sounding(67, "G4")};
            sounds.insert(sounds.end(), more.begin(), more.end());
            return countingKeys(sounds).back();
        };
        QCOMPARE(with({sounding(61, "C#4", -80)}), 61);
        QCOMPARE(with({sounding(60, "C#4")}), 0);
        QCOMPARE(with({sounding(61, "C4x")}), 0);
        QCOMPARE(with({sounding(64, "F4"), sounding(65, "E4")}), 0);
    }

    void readsBAsTheUserDoes() {
        const auto restore = qScopeGuard([] { useNoteNames(NoteNames::English); });
        const auto keys = [] {
            return std::vector{Text::toKey("B3")->midi, Text::toKey("Bb3")->midi, Text::toKey("H3")->midi,
                               Text::toKey("As3")->midi, Text::toKey("Sol#3")->midi};
        };
        QCOMPARE(keys(), (std::vector{59, 58, 59, 58, 56}));
        useNoteNames(NoteNames::German);
        QCOMPARE(keys(), (std::vector{58, 58, 59, 56, 56}));
    }

    void ignoresNumbersThatCountSomethingElse() {
        const std::array files{NamedSound{"memo 1", Hertz{440}}, NamedSound{"memo 2", Hertz{110}},
                               NamedSound{"memo 3", Hertz{880}}};
        const NameReading reading = readFileNames(files, {});
        QVERIFY(!reading.pianoPitch && !reading.keys[0].said && !reading.contradicted);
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
