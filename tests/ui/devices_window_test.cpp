#include "core/audio/calibration.h"
#include "core/measure/known_tone.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/support/virtual_audio.h"
#include "tests/ui/window.h"
#include "ui/tune/strobe.h"

#include <QComboBox>
#include <QElapsedTimer>
#include <QSettings>

using namespace railsback;
using namespace railsback::test;

/// What only a real device shows, through the virtual microphone and speaker, in real time.
class DevicesWindowTest : public QObject {
    Q_OBJECT

    static qsizetype recordingCount(Window& window) {
        return window.bench().document.visit().recordings.size();
    }

private slots:
    void playsARecordingBack() {
        VirtualAudio audio;
        Window window;
        window.click("Start recording");
        QVERIFY(window.listens());
        audio.play(damped(synthesise(demo().recipe(keys::C4)), Seconds{1.5}));
        QTRY_COMPARE_WITH_TIMEOUT(recordingCount(window), 1, patience);
        audio.startHearingSpeaker();
        window.click("Play");
        QTRY_VERIFY_WITH_TIMEOUT(!window.bench().devices.player().isPlaying(), patience);
        CHECK_NEAR(notesIn(audio.speakerSound()).at(0).measurement.firstPartial.value,
                   demo().recipe(keys::C4).string.firstPartial.value, 0.1);
    }

    void saysWhenTheMicrophoneFailsAndResumes() {
        auto audio = std::make_unique<VirtualAudio>();
        Window window;
        window.click("Start recording");
        QVERIFY(window.listens());
        audio->play(damped(synthesise(demo().recipe(keys::C4)), Seconds{1.5}));
        QTRY_COMPARE_WITH_TIMEOUT(recordingCount(window), 1, patience);

        QElapsedTimer clock;
        clock.start();
        audio->freeze();
        QTRY_VERIFY_WITH_TIMEOUT(window.visibleText().contains("does not respond"), patience);
        qInfo("a stall was told after %lld ms", clock.elapsed());
        window.snapshot("record-stalled");
        window.click("Resume");
        audio->thaw();
        QVERIFY(window.listens());

        clock.start();
        audio->unplug();
        QTRY_VERIFY_WITH_TIMEOUT(window.visibleText().contains("was disconnected"), patience);
        qInfo("a loss was told after %lld ms", clock.restart());
        window.click("Resume");
        QTRY_VERIFY_WITH_TIMEOUT(window.visibleText().contains("no microphone"), patience);
        qInfo("no device was told after %lld ms", clock.elapsed());

        audio.reset();
        audio = std::make_unique<VirtualAudio>();
        window.click("Resume");
        QVERIFY(window.listens());
        audio->play(damped(synthesise(demo().recipe(keys::A4)), Seconds{1.5}));
        QTRY_COMPARE_WITH_TIMEOUT(recordingCount(window), 2, patience);
        QVERIFY(window.bench().store.flush());
        QCOMPARE(ProjectFile::open(window.bench().store.path())->project().visit().recordings.size(), 2);
    }

    void remembersTheChoiceOfDevice() {
        const DeviceChoice choice{"Interface <2>", 1, Hertz{96000}};
        Window().bench().devices.setInput(choice);
        Window window;
        QCOMPARE(window.bench().devices.input(), choice);
        QCOMPARE(window.find<QComboBox>("Microphone")->currentText(), "Interface <2>");
        QSettings().remove("input");
    }

    void calibratesEachClockAndPlaysTheTarget() {
        VirtualAudio audio;
        Window window;
        window.click("demo-spinet");
        QVERIFY(window.settles());
        window.goTo("Tune");
        window.click("Devices and calibration…");
        // To a clock that runs 2 cents slow, a true 440 Hz sounds like this.
        audio.play(sine(transposed(standardPitch, Cents{2}), Seconds{12}));
        window.click("Calibrate the microphone");
        QTRY_VERIFY_WITH_TIMEOUT(window.visibleText().contains("corrected from now on"), patience);
        CHECK_NEAR(clockErrorOf(Stream::Direction::Input, {}).value, -2, 0.02);
        QCOMPARE(clockErrorOf(Stream::Direction::Output, {}).value, 0.0);
        QCOMPARE(clockErrorOf(Stream::Direction::Input, {"Another"}).value, 0.0);
        window.type("Speaker's clock error", "1,5");
        window.click("Close");

        // The known tone has the note's very pitch, and would be read as the beginning of it.
        audio.silence();
        window.click("Start tuning");
        QVERIFY(window.listens());
        audio.play(synthesise(
            {.string = {transposed(standardPitch, Cents{2}), Inharmonicity{6e-4}}, .lead = Seconds{1}}));
        const Strobe* strobe = window.find<Strobe>("Strobe");
        QTRY_VERIFY_WITH_TIMEOUT(strobe->reading().steady, patience);
        CHECK_NEAR(strobe->reading().offset.value, 0, 0.1);

        audio.startHearingSpeaker();
        window.click("Reference tone");
        QTRY_VERIFY_WITH_TIMEOUT(audio.speakerSound().duration() > Seconds{4}, patience);
        QVERIFY(!strobe->reading().hasFigure());
        CHECK_NEAR(readKnownTone(audio.speakerSound().view().part(Seconds{2}), standardPitch).value().value,
                   -1.5, 0.02);
    }
};

RAILSBACK_TEST(DevicesWindowTest)
#include "devices_window_test.moc"
