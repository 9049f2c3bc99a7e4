#include "core/base/statistics.h"
#include "core/visit/recordings.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/ui/sound_buffer.h"
#include "tests/ui/window.h"
#include "ui/record/waterfall.h"
#include "ui/widgets/level_meter.h"

#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

class RecordWindowTest : public QObject {
    Q_OBJECT

    static qsizetype recordingCount(Window& window) {
        return window.bench().document.visit().recordings.size();
    }

    static Project onDisk(Window& window) {
        return window.bench().store.flush() ? ProjectFile::open(window.bench().store.path()).value().project()
                                            : Project{};
    }

private slots:
    void recordsPianosAsTheirFilesMeasure_data() {
        addPianoRows({"demo-upright", "steinway-b", "home-upright"});
    }

    void recordsPianosAsTheirFilesMeasure() {
        FETCH_PIANO()
        const std::vector<Key> played{Key{69}, Key{24}, Key{33}, Key{45}, Key{57},
                                      Key{60}, Key{81}, Key{93}, Key{105}};
        Window window;
        SoundBuffer audio(window);
        window.click("Start recording");
        audio.play(scaleOf(piano, played, Seconds{3.5}));
        HEAR_UNTIL(audio, recordingCount(window) == 9);
        QVERIFY(window.settles());
        window.snapshot("record-" + piano);
        QCOMPARE_GT(window.find<Waterfall>("Waterfall")->rowCount(), 300);
        QVERIFY(window.visibleText().contains(QRegularExpression("Play [A-G]♯?\\d next")));

        const Project project = onDisk(window);
        const Csv files = run({"analyze", folderOf(piano)}).csv();
        std::vector<double> differences;
        for (std::size_t i = 0; i < played.size(); ++i) {
            const Recording& recording = project.visit().recordings[static_cast<qsizetype>(i)];
            QCOMPARE(recording.key, played[i]);
            QCOMPARE(recording.note.flaw, Flaw::None);
            differences.push_back(abs(interval(Hertz{files.number(recording.key.midi, "measured_hz")},
                                               recording.note.measurement.firstPartial))
                                      .value);
        }
        qInfo("median difference from the files %.3f cent", median(differences));
        QCOMPARE_LE(median(differences), 0.3);
    }

    void retakesReassignsDeletesAndPlaysWithUndo() {
        Window window;
        SoundBuffer audio(window);
        window.click("Start recording");
        const Sound note = damped(synthesise(demo().recipe(keys::C4)), Seconds{1.5});
        Sound loud;
        mixInto(loud, note, {}, 8);
        audio.play(loud);
        HEAR_UNTIL(audio, window.find<LevelMeter>("Input level")->warnsOfClipping());
        HEAR_UNTIL(audio, window.visibleText().contains("Poor recording: too loud (clipped)"));
        QCOMPARE(window.bench().keys.stateOf(keys::C4), KeyState::Doubtful);
        window.click("Record again");
        audio.play(note);
        HEAR_UNTIL(audio, window.bench().keys.stateOf(keys::C4) == KeyState::Good);
        QCOMPARE(recordingCount(window), 1);

        window.find<QAction>("A semitone up")->trigger();
        QCOMPARE(onDisk(window).visit().recordings.at(0).key, keys::C4 + 1);
        window.click("Delete");
        QVERIFY(onDisk(window).visit().recordings.isEmpty());
        for (int step = 0; step < 3; ++step) {
            window.bench().document.history().undo();
        }
        const Recording restored = onDisk(window).visit().recordings.at(0);
        QCOMPARE(restored.key, keys::C4);
        QCOMPARE(restored.note.flaw, Flaw::Clipped);
        QVERIFY(restored.sound.load());
    }

    void saysWhyASoundWasPassedOver() {
        Window window;
        SoundBuffer audio(window);
        window.click("Start recording");
        Sound beep = noise(Seconds{4}, Decibels{-75});
        mixInto(beep, sine(Hertz{880}, Seconds{1.5}, 0.2F), Seconds{1});
        audio.play(beep);
        HEAR_UNTIL(audio, window.visibleText().contains("Ignored: a steady tone"));
        window.snapshot("record-refused");
        QCOMPARE(recordingCount(window), 0);
        audio.play(damped(synthesise(demo().recipe(keys::C4)), Seconds{1.5}));
        HEAR_UNTIL(audio, recordingCount(window) == 1);
        QVERIFY(!window.visibleText().contains("Ignored"));
    }

    void offersToMeasureOlderRecordingsAgainAndSurvivesAFailure() {
        Window window;
        const NoteRecipe recipe = demo().recipe(keys::A4);
        const auto throws = std::make_shared<std::atomic<bool>>(true);
        Recording recording{.key = keys::A4, .note = notesIn(synthesise(recipe)).at(0), .lead = recipe.lead};
        recording.note.analyser = 1;
        recording.note.flaw = Flaw::TwoKeys;
        recording.sound = RecordingSound([=] { return *throws ? throw std::bad_alloc() : synthesise(recipe); });
        window.bench().store.startDemo();
        window.bench().document.editVisit({}, [&](Visit& visit) { addRecordings(visit, {recording}); });
        QTRY_VERIFY(window.visibleText().contains("An older version of Railsback"));
        window.snapshot("record-older-takes");
        window.click("Measure them again");
        QTRY_VERIFY(window.visibleText().contains("not enough memory, so nothing was changed"));
        *throws = false;
        window.click("Measure them again");
        QTRY_COMPARE_WITH_TIMEOUT(window.bench().keys.stateOf(keys::A4), KeyState::Good, patience);
        QTRY_VERIFY(!window.visibleText().contains("An older version"));
    }

    void opensCopiesAndEditsProjectsAndLetsNoStrayResultIn() {
        const QTemporaryDir folder;
        QCOMPARE(run({"demo", folder.filePath("notes")}).status, 0);
        QCOMPARE(run({"tune", folder.filePath("notes/069.flac"), "-o", folder.filePath("one.piano")}).status,
                 0);
        Window window;
        window.drop(folder.filePath("notes"));
        window.drop(folder.filePath("one.piano"));
        QTRY_COMPARE(window.bench().store.path(), folder.filePath("one.piano"));
        QVERIFY(window.settles());

        QCOMPARE(recordingCount(window), 1);

        window.click("details");
        window.find<QLineEdit>("Make")->setText("Bösendorfer <&>");
        window.choose("Lowest key", "C0");
        window.findChild<QDialog*>()->accept();
        QVERIFY(window.settles());
        QCOMPARE(window.bench().keys.rowCount(), 97);
        window.snapshot("curve-97-keys");
        window.triggerWithFile("Save a copy…", folder.filePath("copy.piano"));
        QTRY_VERIFY(ProjectStore::recentFiles().contains(folder.filePath("copy.piano")));
        QCOMPARE(run({"tune", folder.filePath("copy.piano")}).csv().size(), 97);
        QCOMPARE(onDisk(window).instrument.make, "Bösendorfer <&>");

        write(folder.filePath("letter.piano"), "Dear Sir");
        window.drop(folder.filePath("letter.piano"));
        QTRY_VERIFY(window.visibleText().contains("not a Railsback project"));
        QCOMPARE(recordingCount(window), 1);
    }
};

RAILSBACK_TEST(RecordWindowTest)
#include "record_window_test.moc"
