#pragma once

#include "core/dsp/sound.h"

#include <QProcess>
#include <QTemporaryDir>

namespace railsback::test {

/// While it lives, PortAudio's default devices in this process and its children are virtual ones.
class VirtualAudio {
public:
    VirtualAudio();
    ~VirtualAudio();

    /// Starts a sound into the microphone.
    void play(const Sound& sound);
    void silence();
    [[nodiscard]] bool isPlaying() const { return m_player.state() != QProcess::NotRunning; }
    void startHearingSpeaker();
    /// All that the speaker has played since then.
    [[nodiscard]] Sound speakerSound();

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
