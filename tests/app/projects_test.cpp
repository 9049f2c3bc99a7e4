#include "core/disk/presence.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/projects.h"
#include "tests/support/rooms.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/support/virtual_audio.h"

#include <sndfile.h>

using namespace railsback;
using namespace railsback::test;

class ProjectsTest : public QObject {
    Q_OBJECT

    static bool startsListening(QProcess& recorder, const QString& project, const QStringList& options = {}) {
        recorder.start(RAILSBACK_PROGRAM, QStringList{"record", project} + options);
        return says(recorder, "Listening");
    }

    /// On standard error. The lines after that one stay to be read.
    static bool says(QProcess& recorder, const QByteArray& words) {
        recorder.setReadChannel(QProcess::StandardError);
        bool said = false;
        std::ignore = QTest::qWaitFor(
            [&] {
                while (!said && recorder.canReadLine()) {
                    said = recorder.readLine().contains(words);
                }
                return said;
            },
            60'000);
        recorder.setReadChannel(QProcess::StandardOutput);
        return said;
    }

    static bool announces(QProcess& recorder, const QByteArray& key) {
        QByteArray lines;
        return QTest::qWaitFor(
            [&] { return (lines += recorder.readAllStandardOutput()).contains(key + " midi="); }, 30'000);
    }

    static int stop(QProcess& recorder) {
        recorder.terminate();
        return recorder.waitForFinished() ? recorder.exitCode() : -1;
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

    void endsWithStatus1AndItsRecordingsWhenTheMicrophoneFails() {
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

    void losesNothingWhenItsFileIsReplaced() {
        const QTemporaryDir folder;
        const QString project = folder.filePath("a.piano");
        VirtualAudio audio;
        QProcess recorder;
        QVERIFY(startsListening(recorder, project));
        const QByteArray empty = contentsOf(project);
        for (const auto& [key, name] : {std::pair{Key{48}, "C3"}, {Key{60}, "C4"}}) {
            audio.play(scaleOf("demo-upright", {key - 3, key}));
            QVERIFY(announces(recorder, name));
            replaceFile(project, empty);
        }
        QCOMPARE(stop(recorder), 0);
        QVERIFY(says(recorder, "written back"));
        const Outcome kept = run({"analyze", project, "--measure-again"});
        QCOMPARE(kept.csv().numbers("midi"), (std::vector<double>{45, 48, 57, 60}));
        QCOMPARE(kept.err, "");
    }

    void twoRecordersWarnOfEachOther() {
        const QTemporaryDir folder;
        const VirtualAudio audio;
        std::array<QProcess, 2> recorders;
        for (QProcess& recorder : recorders) {
            QVERIFY(startsListening(recorder, folder.filePath("a.piano")));
        }
        for (QProcess& recorder : recorders) {
            QVERIFY(says(recorder, "also open"));
        }
        QVERIFY(stop(recorders[0]) == 0 && stop(recorders[1]) == 0);
    }

    void hearsTheChannelThatCarriesTheSound() {
        const QTemporaryDir folder;
        VirtualAudio audio(2);
        const Sound low = scaleOf("demo-upright", {Key{48}});
        const Sound high = scaleOf("demo-upright", {Key{64}});
        const auto hears = [&](const std::vector<Sound>& channels, const QStringList& options,
                               const QByteArray& key) {
            QProcess recorder;
            QVERIFY(startsListening(recorder, folder.filePath("a.piano"), options));
            audio.play(channels);
            QVERIFY(key.isEmpty() ? says(recorder, "channel 2 carries sound") : announces(recorder, key));
            QCOMPARE(stop(recorder), 0);
            audio.silence();
        };
        hears({low, amplified(low, -1)}, {}, "C3");
        hears({amplified(high, 0), high}, {}, "E4");
        hears({low, high}, {"--channel", "1"}, "C3");
        hears({low, high}, {"--channel", "2"}, "E4");
        hears({amplified(high, 0), high}, {"--channel", "1"}, "");
    }

    void warnsOfTheSystemsNoiseSuppression() {
        const QTemporaryDir folder;
        VirtualAudio audio;
        VirtualAudio::suppressNoise();
        QProcess recorder;
        QVERIFY(startsListening(recorder, folder.filePath("a.piano")));
        Sound room = noise(Seconds{50}, Decibels{-60});
        for (int i = 0; i < 10; ++i) {
            mixInto(room, damped(load(noteFileOf("demo-grand", 36 + 2 * i)), Seconds{4.5}),
                    Seconds{3.0 + 5 * i}, 0.3F);
        }
        audio.play(room);
        QVERIFY(says(recorder, "Noise suppression"));
        QCOMPARE(stop(recorder), 0);
    }

    void listsDevicesWithoutTheDriversMessages() {
        const VirtualAudio audio;
        const Outcome listed = run({"record", "--list-devices"});
        QVERIFY(listed.out.contains("default\n"));
        QCOMPARE(listed.err, "");
        QVERIFY(
            !runProgram("env", {"RAILSBACK_DRIVER_MESSAGES=1", RAILSBACK_PROGRAM, "record", "--list-devices"})
                 .err.isEmpty());
    }

    void opensTheWindowWithQtsOwnOptions() {
        QProcess window;
        const QTemporaryDir folder;
        QVERIFY(ProjectFile::create(folder.filePath("a.piano"), {}));
        const Presence here(folder.filePath("a.piano"));
        window.start("env", {"-u", "DISPLAY", "-u", "QT_QPA_PLATFORM", RAILSBACK_PROGRAM, "-platform",
                             "offscreen", folder.filePath("a.piano")});
        QTRY_VERIFY_WITH_TIMEOUT(here.isShared(), 30'000);
        window.kill();
        QVERIFY(window.waitForFinished() && !here.isShared());
        QCOMPARE(run({"-plattform", "offscreen"}).status, 2);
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
