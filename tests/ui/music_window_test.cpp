#include "tests/support/music.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/ui/sound_buffer.h"
#include "tests/ui/window.h"

#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

class MusicWindowTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;

    static qsizetype keysFromMusic(Window& window) {
        return std::ranges::count_if(window.bench().document.visit().recordings, &Recording::isFromMusic);
    }

private slots:
    void saysWhatADroppedPieceShows() {
        const QString piece = m_folder.filePath("Evening.wav");
        save(piece, performed(improvisation(Seconds{120}), keysOf("demo-grand", [](Key key) {
                                  return Cents{key == Key{64} ? -28.0 : -16.0};
                              })));
        Window window;
        window.snapshot("music-start");
        window.drop(piece);
        QVERIFY(window.settles());
        QTRY_VERIFY(window.visibleText().contains("It needs a pitch raise"));
        QVERIFY(window.visibleText().contains("stand out from their neighbours: E4 ("));
        window.bench().selection.choose(Key{64});
        QVERIFY(window.settles());
        window.snapshot("music-dropped");

        const QString report = m_folder.filePath("music.pdf");
        window.answerFileDialog(report);
        window.click("Save as PDF…");
        QTRY_VERIFY(QFile::exists(report));
        QVERIFY(runProgram("pdftotext", {report, "-"}).out.contains("E4 ("));
        window.goTo("Curve");
        QVERIFY(window.settles());
        window.snapshot("music-curve");

        QVERIFY(window.bench().store.flush());
        QCOMPARE(ProjectFile::open(window.bench().store.path()).value().project().visit().recordings.size(),
                 keysFromMusic(window));
        window.bench().document.history().undo();
        QCOMPARE(keysFromMusic(window), 0);
    }

    void musicBesideSingleNotesCanBecomeAVisitOfItsOwn() {
        const QString piece = m_folder.filePath("Later.wav");
        save(piece, performed(improvisation(Seconds{60}), keysOf("demo-grand", [](Key key) {
                                  return Cents{key == keys::C4 ? -12.0 : 0.0};
                              })));
        Window window;
        window.drop(folderOf("demo-grand"));
        QVERIFY(window.settles());
        window.drop(piece);
        QTRY_VERIFY_WITH_TIMEOUT(window.visibleText().contains("also played alone in this visit"), patience);
        window.click("Make it a visit of its own");
        QTRY_VERIFY_WITH_TIMEOUT(
            window.visibleText().contains("moved differently from the rest: C4 (12 cents flatter)"), patience);
        QCOMPARE(window.bench().document.project().visits.size(), 2);
        QVERIFY(std::ranges::none_of(window.bench().document.project().visits[0].recordings,
                                     &Recording::isFromMusic));
    }

    void undoEndsTheListening() {
        Window window;
        SoundBuffer audio(window);
        window.click("Listen to music");
        audio.play(performed(improvisation(Seconds{30}), keysOf("demo-grand")));
        HEAR_UNTIL(audio, keysFromMusic(window) > 0);
        window.bench().document.history().undo();
        QTRY_COMPARE(window.find<QPushButton>("listen-to-music")->text(), "Listen to music");
        QCOMPARE(keysFromMusic(window), 0);
    }

    void aCancelledImportLeavesNothing() {
        const QString piece = m_folder.filePath("long.wav");
        save(piece, performed(improvisation(Seconds{600}), keysOf("demo-grand")));
        Window window;
        window.drop(piece);
        const auto* bar = window.findChild<QStatusBar*>()->findChild<QProgressBar*>();
        QTRY_VERIFY_WITH_TIMEOUT(bar->isVisible() && bar->value() > bar->minimum(), patience);
        window.click("Cancel");
        QTRY_VERIFY(!bar->isVisible());
        QVERIFY(window.bench().document.visit().recordings.isEmpty());
    }

    void fillsInTheKeyboardWhileItListens_data() { addPianoRows({"demo-upright", "upright"}); }

    void fillsInTheKeyboardWhileItListens() {
        const Score played = improvisation(Seconds{45});
        FETCH_PIANO()
        const Sound music = performed(played, keysOf(piano));
        Window window;
        SoundBuffer audio(window);
        window.click("Start recording");
        audio.play(music);
        HEAR_UNTIL(audio, window.visibleText().contains("That sounds like music"));
        window.snapshot("music-offered");
        window.click("Measure it as music");
        HEAR_UNTIL(audio, keysFromMusic(window) > 0);
        const qsizetype early = keysFromMusic(window);
        HEAR_UNTIL(audio, keysFromMusic(window) >= early + 8);
        QTRY_VERIFY(window.visibleText().contains("Not yet heard, or hardly: low bass"));
        QVERIFY(window.bench().curves.chart());
        window.snapshot("music-listening");

        QTest::keyClick(&window, Qt::Key_Space);
        QTRY_VERIFY(window.visibleText().contains("Music cannot show a bad unison"));
        QVERIFY(window.settles());
        window.snapshot("music-heard");
        const QMap<int, ReferenceKey> reference = referenceOf(piano);
        for (const Recording& recording : window.bench().document.visit().recordings) {
            QVERIFY2(recording.isFromMusic() && blowsOf(played).contains(recording.key),
                     recording.key.name().c_str());
            QCOMPARE_LE(abs(interval(reference[recording.key.midi].string.firstPartial,
                                     recording.note.measurement.firstPartial))
                            .value,
                        5);
        }
    }
};

RAILSBACK_TEST(MusicWindowTest)
#include "music_window_test.moc"
