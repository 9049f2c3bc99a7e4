#include "core/recognise/note_splitter.h"
#include "core/synthesis/vibrato.h"
#include "core/visit/readings.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/support/virtual_audio.h"
#include "tests/ui/window.h"
#include "ui/learn/learn_workspace.h"
#include "ui/learn/spectrogram.h"
#include "ui/plots/plot.h"

#include <QtWidgets>

using namespace railsback;
using namespace railsback::test;

class LearnWindowTest : public QObject {
    Q_OBJECT

    /// Once the plots have caught up with the controls.
    static QString readingOf(Window& window) {
        const Lesson& lesson = window.findChild<LearnWorkspace*>()->lesson();
        return QTest::qWaitFor([&] { return lesson.isSettled(); }, patience)
                   ? window.find<QLabel>("reading")->text()
                   : QString();
    }

    static QString slide(Window& window, const QString& slider, int value) {
        window.find<QSlider>(slider)->setValue(value);
        return readingOf(window);
    }

    static QList<double> numbersIn(const QString& text) {
        QList<double> numbers;
        for (const QRegularExpressionMatch& match : QRegularExpression(R"(\d+\.\d+)").globalMatch(text)) {
            numbers << match.captured().toDouble();
        }
        return numbers;
    }

    static int litPixelsOf(const Window& window, const QString& picture) {
        const QImage& image = window.find<Spectrogram>(picture)->image();
        return static_cast<int>(std::count_if(image.constBits(), image.constBits() + image.sizeInBytes(),
                                              [](uchar level) { return level > 64; }));
    }

private slots:
    void teachesWithNoPiano() {
        Window window;
        window.click("Why are pianos stretched? Six short lessons");
        QVERIFY(
            slide(window, "Inharmonicity", 0)
                .startsWith(
                    "On the simulated string, partial 2 is 0.0 cents sharp, and partial 10 is 0 cents sharp."));
        QVERIFY(slide(window, "Inharmonicity", 80)
                    .startsWith("On the simulated string, partial 2 is 2.6 cents sharp, and partial 10 is 82 "
                                "cents sharp."));
        window.snapshot("learn-string");

        window.goTo("2  Octave");
        const QList<double> rests = numbersIn(readingOf(window)).mid(3);
        QVERIFY(rests.size() == 3 && rests[0] < rests[1] && rests[1] < rests[2]);
        const QList<double> beats = numbersIn(slide(window, "Stretch of the octave", qRound(10 * rests[1])));
        QVERIFY(beats[0] > 0 && beats[1] == 0 && beats[2] > 0.5);
        window.snapshot("learn-octave");

        window.goTo("3  Piano");
        const QList<double> equal = numbersIn(slide(window, "Stretch", 0));
        const QList<double> own = numbersIn(slide(window, "Stretch", 100));
        QVERIFY(own[0] < 0.7 * equal[0] && own[1] < 0.7 * equal[1] && own[0] < own[1]);
        window.snapshot("learn-piano");

        window.goTo("4a  Entropy");
        QVERIFY(slide(window, "Distance between the partials", 300).contains("4.094 bits"));
        QVERIFY(slide(window, "Distance between the partials", 0).contains("2.094 bits"));
        slide(window, "Distance between the partials", 90);
        window.snapshot("learn-entropy");

        window.goTo("5  Unisons");
        window.click("Example with beats");
        QVERIFY(readingOf(window).contains("beat 2.41 times"));
        window.snapshot("learn-unisons");
        window.click("Example without beats");
        QVERIFY(readingOf(window).contains("no beat"));
        window.choose("Strings", "Three");
        QVERIFY(readingOf(window).contains("an aftersound that beats"));
        window.snapshot("learn-three-strings");
    }

    void runsAndStepsTheMonteCarlo() {
        Window window;
        window.goTo("Learn");
        window.goTo("4b  Tuning by entropy");
        QVERIFY(!readingOf(window).isEmpty());
        const auto trace = [&] { return window.find<Plot>("lesson-3")->content().series.back().points; };
        QCOMPARE(trace().size(), 1);
        window.click("Step");
        readingOf(window);
        QCOMPARE(trace().size(), 2);
        window.find<QSlider>("Progress of the search")->setValue(35);
        window.click("Run");
        QTRY_COMPARE_WITH_TIMEOUT(window.find<QSlider>("Progress of the search")->value(), 40, patience);
        window.click("Compare five random searches");
        const QList<double> guarded = numbersIn(readingOf(window));
        QCOMPARE_LT(trace().back().y(), trace().front().y());
        window.snapshot("learn-monte-carlo");

        window.choose("Method", "As published in 2012");
        QCOMPARE(window.find<QComboBox>("Allow the entropy to rise")->currentText(), "Never");
        const QList<double> paper = numbersIn(readingOf(window));
        QVERIFY(paper[1] > 3 * guarded[1] && paper[2] > 10 * guarded[2]);
        window.snapshot("learn-2012");
    }

    void usesTheOpenPianoAndTheWholeScreen() {
        Window window;
        window.click("Spinet");
        QVERIFY(window.settles());
        window.goTo("Learn");
        const QString upright = readingOf(window);
        window.choose("Piano for the lesson", "The open piano");
        const QString open = readingOf(window);
        window.choose("Piano for the lesson", "Demo spinet");
        QVERIFY(open != upright && open == readingOf(window));

        const int usual = QApplication::font().pixelSize();
        window.click("Full screen");
        QVERIFY(window.isFullScreen() && !window.menuBar()->isVisible());
        QCOMPARE_GE(QApplication::font().pixelSize(), usual);
        window.snapshot("learn-full-screen");
        window.click("Leave full screen");
        QVERIFY(!window.isFullScreen() && window.menuBar()->isVisible());
        QCOMPARE(QApplication::font().pixelSize(), usual);
    }

    void showsASoundThreeWays() {
        Window window;
        window.goTo("Learn");
        window.goTo("6  Seeing sound");
        readingOf(window);
        QCOMPARE_GT(litPixelsOf(window, "Constant-Q"), 1000);
        QCOMPARE_LT(litPixelsOf(window, "Fan-chirp"), 0.85 * litPixelsOf(window, "Fourier"));
        window.snapshot("learn-seeing");

        const QTemporaryDir folder;
        write(folder.filePath("text.wav"), "no sound at all, only words");
        window.answerFileDialog(folder.filePath("text.wav"));
        window.choose("Sound", "A file…");
        QVERIFY(readingOf(window).startsWith("text.wav: it is not"));
        QCOMPARE(litPixelsOf(window, "Fourier"), 0);
        save(folder.filePath("note.wav"), synthesise(demo().recipe(Key{48})));
        window.answerFileDialog(folder.filePath("note.wav"));
        window.choose("Sound", "A file…");
        readingOf(window);
        QCOMPARE_GT(litPixelsOf(window, "Fourier"), 1000);
        write(folder.filePath("cut.wav"), contentsOf(folder.filePath("note.wav")).left(100'000));
        window.answerFileDialog(folder.filePath("cut.wav"));
        window.choose("Sound", "A file…");
        QVERIFY(readingOf(window).startsWith("cut.wav: the file is cut off"));
    }

    void playsAndListens() {
        VirtualAudio audio;
        Window window;
        window.goTo("Learn");
        audio.startHearingSpeaker();
        for (const auto& [lesson, button] : {std::pair{"1  String", "Hear the string"},
                                             {"2  Octave", "Hear the octave"},
                                             {"3  Piano", "Hear the chosen piano"},
                                             {"4a  Entropy", "Hear the two partials"},
                                             {"4b  Tuning by entropy", "Hear this tuning"},
                                             {"5  Unisons", "Hear the unison"},
                                             {"6  Seeing sound", "Hear the sound"}}) {
            window.goTo(lesson);
            QTRY_VERIFY_WITH_TIMEOUT(!window.bench().devices.player().isPlaying(), patience);
            const Seconds silentUntil = audio.speakerSound().duration() + Seconds{0.2};
            QTRY_VERIFY_WITH_TIMEOUT(audio.speakerSound().duration() > silentUntil, patience);
            window.click(button);
            QTRY_VERIFY_WITH_TIMEOUT(
                levelOf(audio.speakerSound().view().part(silentUntil).samples) > Decibels{-40}, patience);
        }
        window.choose("Sound", "The microphone");
        QVERIFY(window.listens());
        QTRY_COMPARE_WITH_TIMEOUT(litPixelsOf(window, "Fan-chirp"), 0, patience);
        audio.play(vibrato(Seconds{3}));
        QTRY_VERIFY_WITH_TIMEOUT(litPixelsOf(window, "Fan-chirp") > 1000, patience);
        window.goTo("Curve");
        QCOMPARE(window.bench().devices.state(), SoundDevices::State::Off);
    }
};

RAILSBACK_TEST(LearnWindowTest)
#include "learn_window_test.moc"
