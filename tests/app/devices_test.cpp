#include "core/audio/stream.h"
#include "tests/support/pianos.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"
#include "tests/support/virtual_audio.h"

#include <QThread>

#include <numbers>

using namespace railsback;
using namespace railsback::test;

/// Sound devices that refuse formats or lose sound, through the libraries in tests/mocks.
class DevicesTest : public QObject {
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;

    [[nodiscard]] QString project() const { return m_folder->filePath("a.piano"); }

    static QStringList wasapi(int rate, int channels, int claimedChannels) {
        return {"LD_PRELOAD=" RAILSBACK_MOCKS "/wasapi_formats.so", QString("MOCK_RATE=%1").arg(rate),
                QString("MOCK_CHANNELS=%1").arg(channels),
                QString("MOCK_CLAIMED_CHANNELS=%1").arg(claimedChannels)};
    }

    /// Records C4, and returns all that the program said of it. `meanwhile` runs while the key rings.
    QString recordedC4(VirtualAudio& audio, const QStringList& environment,
                       const std::function<void()>& meanwhile = {}) const {
        QProcess recorder;
        recorder.setProcessChannelMode(QProcess::MergedChannels);
        recorder.start("env", environment + QStringList{RAILSBACK_PROGRAM, "record", project()});
        QString said;
        const auto says = [&](const char* words) {
            return QTest::qWaitFor([&] { return (said += recorder.readAll()).contains(words); }, 30'000);
        };
        if (says("Listening")) {
            audio.play(scaleOf("demo-upright", {keys::C4}, Seconds{3}));
            if (meanwhile) {
                meanwhile();
            }
            std::ignore = QTest::qWaitFor([&] { return !audio.isPlaying(); }, 30'000) && says("C4");
        }
        recorder.terminate();
        recorder.waitForFinished();
        return said + recorder.readAll();
    }

    static void addMixFormats() {
        QTest::addColumn<QStringList>("environment");
        QTest::newRow("44.1 kHz") << wasapi(44100, 2, 2);
        QTest::newRow("claims 8 channels") << wasapi(48000, 2, 8);
        QTest::newRow("4 of 8 channels at 96 kHz") << wasapi(96000, 4, 8);
    }

private slots:
    void init() { m_folder.emplace(); }

    void recordsInTheOneFormatThatAMicrophoneTakes_data() { addMixFormats(); }

    void recordsInTheOneFormatThatAMicrophoneTakes() {
        QFETCH(QStringList, environment);
        VirtualAudio audio;
        const QString said = recordedC4(audio, environment);
        QVERIFY2(said.contains("C4 midi=60 "), qPrintable(said));
        CHECK_NEAR(run({"analyze", project()}).csv().number(60, "measured_hz"),
                   run({"analyze", noteFileOf("demo-upright", 60)}).csv().number(60, "measured_hz"), 0.1);
    }

    void playsInTheOneFormatThatASpeakerTakes_data() { addMixFormats(); }

    void playsInTheOneFormatThatASpeakerTakes() {
        QFETCH(QStringList, environment);
        VirtualAudio audio;
        audio.startHearingSpeaker();
        QCOMPARE(
            runProgram("env", environment + QStringList{QCoreApplication::applicationFilePath(), "play-a4"})
                .status,
            0);
        const Sound heard = audio.speakerSound();
        const auto loud = std::ranges::find_if(heard.samples, [](float sample) { return sample > 0.05F; });
        const std::span second =
            heard.view()
                .part(Seconds{static_cast<double>(loud - heard.samples.begin()) / heard.rate.value}, Seconds{1})
                .samples;
        int cycles = 0;
        for (std::size_t i = 1; i < second.size(); ++i) {
            cycles += second[i - 1] < 0 && second[i] >= 0 ? 1 : 0;
        }
        // At the wrong one of 44.1 and 48 kHz it would be 36 off.
        CHECK_NEAR(cycles, 440, 15);
    }

    void saysWhichChoiceTheMicrophoneRefused() {
        const VirtualAudio audio;
        for (const auto& [option, cause] : {std::pair{"--rate=48000", "cannot run at 48000 Hz"},
                                            {"--channel=3", "has no channel 3"},
                                            {"--channel=9", "has no channel 9"}}) {
            const Outcome refused = runProgram(
                "env", wasapi(44100, 2, 8) + QStringList{RAILSBACK_PROGRAM, "record", project(), option});
            QVERIFY2(refused.status == 1 && refused.err.contains(cause), qPrintable(refused.err));
        }
    }

    void findsSoundThatWasLostWithNoFlag() {
        VirtualAudio audio;
        const QString said = recordedC4(audio, {"LD_PRELOAD=" RAILSBACK_MOCKS "/silent_loss.so"});
        QVERIFY2(said.contains("C4: the sound had a gap"), qPrintable(said));
    }

    void takesSoundThatIsOnlyLateAsWhole() {
        VirtualAudio audio;
        const QString said = recordedC4(audio, {}, [&] {
            QThread::msleep(1000);
            audio.freeze();
            QThread::msleep(300);
            audio.thaw();
        });
        QVERIFY2(said.contains("C4 midi=60 ") && !said.contains("gap"), qPrintable(said));
    }
};

/// A mock can be preloaded only into a process of its own.
[[maybe_unused]] static const bool enrolledPlayA4 = enrol("play-a4", [](const QStringList& /*arguments*/) {
    Stream speaker(Stream::Direction::Output, {});
    while (speaker.state() == Stream::State::Opening) {
        QThread::msleep(5);
    }
    if (speaker.state() == Stream::State::Failed) {
        return 1;
    }
    std::vector<float> tone(static_cast<std::size_t>(2 * speaker.rate().value));
    for (std::size_t i = 0; i < tone.size(); ++i) {
        tone[i] = static_cast<float>(
            0.3 * std::sin(2 * std::numbers::pi * 440 * static_cast<double>(i) / speaker.rate().value));
    }
    std::ignore = speaker.ring().write(tone.data(), tone.size(), 1);
    while (speaker.ring().size() > 0 && speaker.state() == Stream::State::Running) {
        QThread::msleep(5);
    }
    return 0;
});

RAILSBACK_TEST(DevicesTest)
#include "devices_test.moc"
