#include "core/base/statistics.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <sndfile.h>

using namespace railsback;
using namespace railsback::test;

class CommandsTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;
    const QString m_demo = m_folder.filePath("demo");
    const QString m_a4 = m_demo + "/069.flac";

private slots:
    void initTestCase() { QCOMPARE(run({"demo", m_demo, "--piano", "spinet"}).status, 0); }

    void measuresTheDemoAsItsTruthSays() {
        const Csv truth(contentsOf(m_demo + "/truth.csv"));
        const Outcome analysed = run({"analyze", m_demo});
        const Csv rows = analysed.csv();
        QCOMPARE(analysed.err, "");
        QCOMPARE(rows.numbers("midi"), truth.numbers("midi"));
        QCOMPARE(rows.size(), 88);
        for (int midi = 21; midi <= 84; ++midi) {
            CHECK_NEAR(interval(Hertz{truth.number(midi, "hz")}, Hertz{rows.number(midi, "measured_hz")}).value,
                       0, 1);
            CHECK_NEAR(rows.number(midi, "inharmonicity") / truth.number(midi, "inharmonicity"), 1, 0.03);
        }
    }

    void chartsEveryKeyAtAnyConcertPitch() {
        for (const auto& [typed, hertz] : {std::pair{"380", 380.0}, {"442,5", 442.5}, {"480", 480.0}}) {
            const Outcome tuned = run({"tune", m_a4, "--a4", typed});
            QVERIFY(tuned.out.startsWith("key,midi,note,measured_hz,measured_cents,inharmonicity,target_hz,"
                                         "target_cents,partial,partial_target_hz,source,"));
            const Csv chart = tuned.csv();
            QCOMPARE(chart.size(), 88);
            QCOMPARE(chart.number(69, "target_hz"), hertz);
            CHECK_NEAR(chart.number(21, "target_cents"),
                       interval(Hertz{hertz / 16}, Hertz{chart.number(21, "target_hz")}).value, 0.002);
            QCOMPARE(chart.rowOf(69)["source"], "measured");
            QCOMPARE(chart.rowOf(70)["source"], "estimated");
            QCOMPARE(chart.rowOf(70)["measured_hz"], "");
        }
    }

    void namesEachUnusableFileAndUsesTheRest() {
        const QTemporaryDir folder;
        QFile::copy(m_a4, folder.filePath("069.flac"));
        write(folder.filePath("060.wav"), "");
        write(folder.filePath("061.wav"), QByteArray("a text, not a sound\n").repeated(20));
        save(folder.filePath("062.wav"), Sound{std::vector<float>(44100)});
        save(folder.filePath("063.wav"), noise(Seconds{2}, Decibels{-20}));
        save(folder.filePath("064.wav"), {Sound{std::vector<float>(44100, NAN)}},
             SF_FORMAT_WAV | SF_FORMAT_FLOAT);
        write(folder.filePath("065.flac"), contentsOf(m_demo + "/065.flac").left(6000));
        save(folder.filePath("066.wav"), sine(Hertz{5}, Seconds{2}));
        save(folder.filePath("067.wav"), sine(Hertz{21000}, Seconds{2}));
        write(folder.filePath("._069.flac"), "a Mac's litter");

        const Outcome tuned = run({"tune", folder.path()});
        QCOMPARE(tuned.status, 0);
        QCOMPARE(
            std::ranges::count(tuned.csv().rows, "measured", [](const auto& row) { return row["source"]; }), 1);
        for (const char* remark :
             {"060.wav: the file is empty", "061.wav: it is not WAV", "062.wav: it is silent",
              "063.wav: no piano note", "064.wav: it is damaged: it holds samples that are not numbers",
              "065.flac: the file is cut off", "066.wav: ", "067.wav: "}) {
            QVERIFY2(tuned.err.contains(remark), qPrintable(remark + tuned.err));
        }
        QVERIFY(!tuned.err.contains("._069"));

        QFile::remove(folder.filePath("069.flac"));
        const Outcome empty = run({"tune", folder.path(), "-o", folder.filePath("chart.csv")});
        QCOMPARE(empty.status, 1);
        QVERIFY(empty.out.isEmpty() && !QFile::exists(folder.filePath("chart.csv")));
    }

    void readsStereoInOppositePhaseOrWithADeadChannel() {
        const Sound note = load(m_a4);
        Sound inverse;
        mixInto(inverse, note, {}, -1);
        const double expected = run({"analyze", m_a4}).csv().number(69, "measured_hz");
        for (const Sound& first : {inverse, Sound{std::vector<float>(note.samples.size(), 0.1F)}}) {
            save(m_folder.filePath("A4.AIFF"), {first, note}, SF_FORMAT_AIFF | SF_FORMAT_PCM_24);
            CHECK_NEAR(run({"analyze", m_folder.filePath("A4.AIFF")}).csv().number(69, "measured_hz"), expected,
                       0.001);
        }
    }

    void saysWhenANameAndItsSoundDisagree() {
        QFile::copy(m_demo + "/048.flac", m_folder.filePath("060.flac"));
        const Outcome analysed = run({"analyze", m_a4, m_demo + "/070.flac", m_folder.filePath("060.flac")});
        QCOMPARE(analysed.csv().numbers("midi"), (std::vector<double>{69, 70, 48}));
        QVERIFY2(analysed.err.contains("its name says C4, but it sounds like C3"), qPrintable(analysed.err));
    }

    void everyCommandsHelpHasAnExampleThatTheManualRepeats() {
        const QByteArray manual = run({"--manual"}).out;
        for (const QByteArray name : {"tune", "analyze", "record", "follow", "unison", "render", "compare",
                                      "pitch", "demo", "restore"}) {
            QVERIFY(run({"--help"}).out.contains("\n  " + name));
            const QByteArray example = run({name, "--help"}).out.trimmed().split('\n').back().trimmed();
            QVERIFY2(example.startsWith("railsback " + name) &&
                         manual.contains(QByteArray(example).replace('-', "\\-")),
                     example);
        }
    }

    void helpIsAskedForInEachSystemsWay() {
        const QByteArray overview = run({"--help"}).out;
        const QByteArray ofTune = run({"tune", "--help"}).out;
        QVERIFY(overview.contains("Commands:") && ofTune.startsWith("Usage: railsback tune"));
        for (const char* word : {"-h", "-?", "/?"}) {
            QCOMPARE(run({word}).out, overview);
            QCOMPARE(run({"tune", word}).out, ofTune);
        }
        QCOMPARE(run({"help", "tune"}).out, ofTune);
    }

    void helpFitsATerminalAndKeepsJargonUnderAdvanced() {
        const QRegularExpression jargon(
            R"(seed|Monte Carlo|annealing|salience|~|\bf1\b|(and|its|,) B\b|\btakes (again|that))");
        for (const char* name : {"help", "tune", "analyze", "record", "follow", "unison", "render", "compare",
                                 "pitch", "demo", "restore"}) {
            const QString help = run({name, "--help"}).out;
            QVERIFY2(!help.isEmpty() && !help.section("\nAdvanced:\n", 0, 0).contains(jargon), name);
            for (const QString& line : help.split('\n')) {
                QVERIFY2(line.size() <= 80, qPrintable(line));
            }
        }
        QVERIFY(QString(run({"tune", "--help"}).out).section("\nAdvanced:\n", 1).contains("--seed N"));
    }

    void anAliasDoesWhatItsReleasedFlagDoes_data() {
        QTest::addColumn<QStringList>("call");
        QTest::addColumn<QString>("released");
        QTest::addColumn<QStringList>("value");
        const QString project = m_folder.filePath("two-visits.piano");
        const QString c3 = m_demo + "/048.flac";
        QCOMPARE(run({"tune", m_a4, "-o", project}).status, 0);
        QCOMPARE(run({"tune", m_a4, c3, "-o", project}).status, 0);
        const QString misnamed = m_folder.filePath("049.flac");
        QFile::copy(c3, misnamed);

        QTest::newRow("--lock") << QStringList{"tune", m_a4} << "--pin" << QStringList{"F3=-4"};
        QTest::newRow("--refinement") << QStringList{"tune", m_a4, c3} << "--freedom" << QStringList{"5"};
        QTest::newRow("--treble-octaves")
            << QStringList{"tune", m_a4, "--method", "6:3"} << "--treble" << QStringList{"2:1"};
        QTest::newRow("--visit") << QStringList{"tune", project} << "--session" << QStringList{"1"};
        QTest::newRow("--all-visits") << QStringList{"compare", project, m_a4} << "--all-sessions"
                                      << QStringList{};
        QTest::newRow("--ignore-names") << QStringList{"analyze", misnamed} << "--blind" << QStringList{};
        QTest::newRow("--steadiness") << QStringList{"follow", m_a4} << "--figure" << QStringList{"quick"};
    }

    void anAliasDoesWhatItsReleasedFlagDoes() {
        QFETCH(QStringList, call);
        QFETCH(QString, released);
        QFETCH(QStringList, value);
        const Outcome aliased = run(call + QStringList{QTest::currentDataTag()} + value);
        QVERIFY2(aliased.status == 0, qPrintable(aliased.err));
        QCOMPARE(aliased.out, run(call + QStringList{released} + value).out);
        QVERIFY(aliased.out != run(call).out);
    }

    void aNewVisitIsBegunByEitherName() {
        const QString project = m_folder.filePath("new-visits.piano");
        QCOMPARE(run({"tune", m_a4, "-o", project}).status, 0);
        int visits = 1;
        for (const char* flag : {"--new-visit", "--new-session"}) {
            QCOMPARE(run({"follow", m_a4, "--piano", project, "--save", flag}).status, 0);
            QCOMPARE(run({"compare", project, "--summary"}).csv().size(), ++visits);
        }
    }

    void aRefusalQuotesWhatWasTyped() {
        for (const QString flag : {"--lock", "--pin"}) {
            const QString said = run({"tune", m_a4, flag, "F3", flag, "G3=1"}).err;
            QVERIFY2(said.contains(flag + " takes a key") && said.contains("not \"F3\""), qPrintable(said));
        }
        QVERIFY(run({"unison", "my", "note.wav"}).err.contains("takes one FILE, but got 2 names"));
    }

    void aChoiceMayBeTypedInCapitals() {
        QVERIFY(run({"tune", m_a4, "--report", "Music"}).err.contains("no music report"));
        const QString project = m_folder.filePath("capitals.piano");
        QCOMPARE(run({"tune", m_a4, "-o", project}).status, 0);
        const QString said = run({"follow", m_a4, "--piano", project, "--save", "--pass", "Rough"}).err;
        QVERIFY2(said.contains("Rough pass, saved"), qPrintable(said));
    }

    void refusesAWrongCallWithStatus2() {
        for (const QStringList& call : QList<QStringList>{{"tune"},
                                                          {"tuen", m_a4},
                                                          {"tune", m_a4, "--a4", "379"},
                                                          {"tune", m_a4, "--a4", "nan"},
                                                          {"tune", m_a4, "--method", "ear"},
                                                          {"tune", m_a4, "--seed", "x"},
                                                          {"tune", m_a4, "--loud"},
                                                          {"tune", m_a4, "-o", "chart.doc"},
                                                          {"demo", m_demo, "--piano", "organ"}}) {
            const Outcome refused = run(call);
            QVERIFY2(refused.status == 2 && refused.out.isEmpty() && !refused.err.isEmpty(),
                     qPrintable(call.join(' ')));
        }
    }

    void failsWithStatus1WhereItCannotReadOrWrite() {
        QCOMPARE(run({"tune", m_folder.filePath("nowhere")}).status, 1);
        const Outcome blocked = run({"tune", m_a4, "-o", m_folder.filePath("nowhere/chart.csv")});
        QCOMPARE(blocked.status, 1);
        QVERIFY(blocked.err.contains("chart.csv cannot be written"));
    }

    void aDemoNeverOverwritesRecordings() {
        const QTemporaryDir folder;
        write(folder.filePath("060.flac"), "precious");
        QCOMPARE(run({"demo", folder.path()}).status, 1);
        QCOMPARE(contentsOf(folder.filePath("060.flac")), "precious");
    }

    void correctsInharmonicityAndAddsTheOverpullForAPitchRaise() {
        const QTemporaryDir folder;
        const Hertz flat = transposed(standardPitch, Cents{-140});
        save(folder.filePath("A4.wav"), synthesise({.string = {flat, Inharmonicity{8e-4}}}));
        const Csv plain = run({"tune", folder.path()}).csv();
        const Outcome raised = run({"tune", folder.path(), "--pitch-raise", "--overpull-caps", "10"});
        QVERIFY(!plain.rows[0].contains("overpull_cents"));
        QCOMPARE(raised.csv().number(69, "overpull_cents"), 10.0);
        CHECK_NEAR(plain.number(69, "inharmonicity") / raised.csv().number(69, "inharmonicity"), 1.1755, 0.001);
        QCOMPARE(raised.csv().number(69, "measured_hz"), plain.number(69, "measured_hz"));
        QVERIFY2(raised.err.contains("Strings may break"), qPrintable(raised.err));
    }
};

RAILSBACK_TEST(CommandsTest)
#include "commands_test.moc"
