#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/support/virtual_audio.h"

#include <sndfile.h>

using namespace railsback;
using namespace railsback::test;

class ProjectsTest : public QObject {
    Q_OBJECT

    static bool startsListening(QProcess& recorder, const QString& project) {
        recorder.start(RAILSBACK_PROGRAM, {"record", project});
        QByteArray said;
        return QTest::qWaitFor([&] { return (said += recorder.readAllStandardError()).contains("Listening"); },
                               30'000);
    }

private slots:
    void aProjectGivesTheSameChartWithoutItsFiles() {
        const QTemporaryDir folder;
        const QString project = folder.filePath("a.piano");
        QStringList notes;
        for (const int midi : {14, 45, 69, 93}) {
            notes << folder.filePath(QString::number(midi) + ".wav");
            save(notes.back(), synthesise(demo().recipe(Key{midi})));
        }
        const QStringList options{"--compass", "97", "--a4", "442"};
        const Outcome direct = run(QStringList{"tune"} + notes + options);
        QCOMPARE(direct.csv().size(), 97);
        QCOMPARE(direct.csv().rowOf(14)["source"], "measured");
        QCOMPARE(run(QStringList{"tune", "-o", project} + notes + options).status, 0);
        QCOMPARE(run({"tune", notes[2], "-o", project}).status, 0);
        const Outcome short85 = run(QStringList{"tune", "--compass", "85"} + notes);
        QCOMPARE(short85.csv().size(), 85);
        QVERIFY(short85.err.contains("D0 is not on a keyboard from A0 to A7"));

        std::ranges::for_each(notes, [](const QString& note) { QFile::remove(note); });
        QCOMPARE(run({"tune", project, "--session", "1"}).out, direct.out);
        QCOMPARE(run({"tune", project, "--session", "1", "--measure-again"}).out, direct.out);
        QCOMPARE(run({"analyze", project}).csv().size(), 1);
        QCOMPARE(run({"tune", project, "--method", "entropy-2012"}).status, 0);
        QCOMPARE(run({"tune", project, "--session", "3"}).status, 2);
    }

    void recordsWithoutAWindowAndSurvivesAKill_data() { addPianoRows({"demo-upright", "upright"}); }

    void recordsWithoutAWindowAndSurvivesAKill() {
        FETCH_PIANO()
        const QTemporaryDir folder;
        VirtualAudio audio;
        QProcess recorder;
        QVERIFY(startsListening(recorder, folder.filePath("a.piano")));
        audio.play(scaleOf(piano, {Key{28}, Key{57}, Key{100}, Key{64}, Key{65}}));
        QByteArray lines;
        QTRY_VERIFY_WITH_TIMEOUT(lines.append(recorder.readAllStandardOutput()).count('\n') >= 3, 30'000);
        recorder.kill();
        recorder.waitForFinished();
        QVERIFY2(lines.startsWith("E1 midi=28 ") && lines.contains("\nE7 midi=100 "), lines);
        const std::vector<double> kept = run({"analyze", folder.filePath("a.piano")}).csv().numbers("midi");
        QVERIFY(kept.size() >= 3 && kept[0] == 28 && kept[1] == 57 && kept[2] == 100);
    }

    void endsWithStatus1AndItsTakesWhenTheMicrophoneFails() {
        for (const bool frozen : {false, true}) {
            const QTemporaryDir folder;
            VirtualAudio audio;
            QProcess recorder;
            QVERIFY(startsListening(recorder, folder.filePath("a.piano")));
            audio.play(scaleOf("demo-upright", {Key{60}}));
            QVERIFY(recorder.waitForReadyRead());
            frozen ? audio.freeze() : audio.unplug();
            QVERIFY(recorder.waitForFinished());
            QCOMPARE(recorder.exitCode(), 1);
            QVERIFY(recorder.readAllStandardError().contains(frozen ? "does not respond" : "disconnected"));
            QCOMPARE(run({"analyze", folder.filePath("a.piano")}).csv().size(), 1);
        }
    }

    void makesNoProjectWithoutAMicrophone() {
        const QTemporaryDir folder;
        const Outcome refused = run({"record", folder.filePath("a.piano"), "--device", "No such thing"});
        QCOMPARE(refused.status, 1);
        QVERIFY(refused.err.contains("\"No such thing\" is not connected"));
        QVERIFY(!QFile::exists(folder.filePath("a.piano")));
    }
};

RAILSBACK_TEST(ProjectsTest)
#include "projects_test.moc"
