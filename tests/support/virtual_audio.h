#pragma once

#include "core/dsp/sound.h"

#include <QProcess>
#include <QTemporaryDir>

namespace railsback::test {

/// While it lives, PortAudio's default devices in this process and its children are virtual ones.
class VirtualAudio {
public:
    explicit VirtualAudio(int microphoneChannels = 1);
    ~VirtualAudio();

    /// Starts a sound into the microphone.
    void play(const Sound& sound);
    void play(const std::vector<Sound>& channels);
    void silence();
    [[nodiscard]] bool isPlaying() const { return m_player.state() != QProcess::NotRunning; }
    void startHearingSpeaker();
    /// All that the speaker has played since then.
    [[nodiscard]] Sound speakerSound();

    /// Makes the default microphone the same one through PulseAudio's own noise suppression.
    static void suppressNoise();
    /// Gives ALSA a further device of that name.
    static void plugIn(const QString& name);
    void freeze() const;
    void thaw() const;
    void unplug() const;

private:
    QTemporaryDir m_folder;
    QProcess m_server;
    QProcess m_player;
    QProcess m_listener;
    int m_serverId = 0;
};

} // namespace railsback::test
