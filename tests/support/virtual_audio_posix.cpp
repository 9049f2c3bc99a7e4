#include "tests/support/virtual_audio.h"

#include "core/dsp/resample.h"
#include "tests/support/program.h"
#include "tests/support/sounds.h"
#include "tests/support/suite.h"

#include <csignal>
#include <cstring>
#include <sndfile.h>

namespace railsback::test {

namespace {
constexpr Hertz serverRate{48000};
}

VirtualAudio::VirtualAudio(int microphoneChannels) {
    m_server.start("env", {QString("VIRTUAL_AUDIO_MIC_CHANNELS=%1").arg(microphoneChannels),
                           tool("virtual-audio"), "sh", "-c", "env; echo ready; exec cat"});
    QByteArray environment;
    while (!environment.endsWith("ready\n") && m_server.waitForReadyRead()) {
        environment += m_server.readAll();
    }
    for (const QByteArray& line : environment.split('\n')) {
        const QByteArray name = line.left(line.indexOf('='));
        if (name.startsWith("PULSE_") || name == "ALSA_CONFIG_PATH") {
            qputenv(name, line.mid(name.size() + 1));
        } else if (name == "VIRTUAL_AUDIO_PID") {
            m_serverId = line.mid(name.size() + 1).toInt();
        }
    }
    if (m_serverId <= 0) {
        qFatal("The virtual sound server did not start: %s", m_server.readAllStandardError().constData());
    }
}

VirtualAudio::~VirtualAudio() {
    m_player.kill();
    m_listener.kill();
    m_server.closeWriteChannel();
    // PortAudio aborts if this names a file that is gone.
    qunsetenv("ALSA_CONFIG_PATH");
    for (QProcess* process : {&m_player, &m_listener, &m_server}) {
        process->waitForFinished();
    }
}

void VirtualAudio::silence() {
    m_player.kill();
    m_player.waitForFinished();
}

void VirtualAudio::play(const Sound& sound) {
    play(std::vector{sound});
}

void VirtualAudio::play(const std::vector<Sound>& channels) {
    silence();
    std::vector<Sound> converted(channels.size());
    std::ranges::transform(channels, converted.begin(),
                           [](const Sound& each) { return resampled(each.view(), serverRate); });
    save(m_folder.filePath("sound.wav"), converted, SF_FORMAT_WAV | SF_FORMAT_PCM_24);
    m_player.start("paplay", {"-d", "mic", m_folder.filePath("sound.wav")});
    QVERIFY(m_player.waitForStarted());
}

void VirtualAudio::startHearingSpeaker() {
    m_listener.setStandardOutputFile(m_folder.filePath("speaker.raw"));
    m_listener.start("parec", {"-d", "speaker.monitor", "--format=float32le", "--channels=1", "--rate=48000",
                               "--latency-msec=50"});
    QTRY_VERIFY(!speakerSound().samples.empty());
}

Sound VirtualAudio::speakerSound() {
    const QByteArray bytes = contentsOf(m_folder.filePath("speaker.raw"));
    Sound sound{std::vector<float>(bytes.size() / sizeof(float)), serverRate};
    std::copy_n(bytes.constData(), sound.samples.size() * sizeof(float),
                reinterpret_cast<char*>(sound.samples.data()));
    return sound;
}

void VirtualAudio::suppressNoise() {
    QCOMPARE(runProgram("pactl", {"load-module", "module-echo-cancel", "aec_method=webrtc",
                                  "source_master=mic.monitor", "sink_master=speaker", "source_name=suppressed",
                                  "rate=48000", "aec_args='analog_gain_control=0 noise_suppression=1'"})
                 .status,
             0);
    QCOMPARE(runProgram("pactl", {"set-default-source", "suppressed"}).status, 0);
}

void VirtualAudio::plugIn(const QString& name) {
    const QString settings = qEnvironmentVariable("ALSA_CONFIG_PATH");
    test::write(settings, contentsOf(settings) + "pcm." + name.toUtf8() + " { type pulse }\n");
}

void VirtualAudio::freeze() const {
    kill(m_serverId, SIGSTOP);
}

void VirtualAudio::thaw() const {
    kill(m_serverId, SIGCONT);
}

void VirtualAudio::unplug() const {
    kill(m_serverId, SIGTERM);
}

} // namespace railsback::test
