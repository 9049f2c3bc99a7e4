#pragma once

#include "core/audio/microphone.h"
#include "core/audio/sound_source.h"
#include "core/jobs/player.h"
#include "ui/models/notices.h"
#include "ui/services/screen_keeper.h"

namespace railsback {

/// Receives the microphone's blocks on the listening thread, and posts its results through the job.
class Ear {
public:
    virtual ~Ear() = default;
    virtual void hear(const InputBlock& block, const Job& job) = 0;
    /// The last call before a stop or a failure.
    virtual void finish(const Job& /*job*/) {}
};

/// The microphone and the speaker, with the user's choice of each. One workspace listens at a time.
class SoundDevices : public QObject {
    Q_OBJECT

public:
    enum class State { Off, Opening, Listening, Stalled, Failed };
    using MakeEar = std::function<std::unique_ptr<Ear>()>;

    /// It is called on the listening thread.
    using OpenSource = std::function<std::unique_ptr<SoundSource>(const DeviceChoice&)>;

    explicit SoundDevices(Notices& notices);

    /// Puts another source of sound in the microphone's place, from the next listening on.
    void setSource(OpenSource open) { m_openSource = std::move(open); }

    [[nodiscard]] const DeviceChoice& input() const { return m_input; }
    [[nodiscard]] const DeviceChoice& output() const { return m_output; }
    void setInput(const DeviceChoice& choice);
    void setOutput(const DeviceChoice& choice);
    [[nodiscard]] const std::vector<Device>& available() const { return m_available; }
    void lookForDevices();
    /// Also finds what was plugged in since the microphone was opened, by closing it for a moment.
    void lookForNewDevices();

    /// Takes the microphone over from whoever had it. `makeEar` is called on its thread, again at each resume.
    void listen(const QObject* listener, MakeEar makeEar);
    void stopListening();
    /// Also waits for the last note to arrive.
    void stopListeningAndWait();
    /// Stops listening if `listener` has the microphone, and discards the results that are still on their way.
    void abandon(const QObject* listener);
    [[nodiscard]] State state() const { return m_state; }
    [[nodiscard]] bool isListening(const QObject* listener) const {
        return m_listener == listener && m_state != State::Off && m_state != State::Failed;
    }

    [[nodiscard]] Player& player() { return m_player; }

signals:
    void choicesChanged();
    void stateChanged();
    /// The highest sample of the last few blocks, against full scale.
    void levelChanged(railsback::Decibels peak);

private:
    void resume();
    void list(const Job& job);
    void run(const Job& job, SoundSource& source, Ear& ear, const std::stop_token& stop);
    void setState(State state, const QString& problem = {});

    Notices& m_notices;
    DeviceChoice m_input;
    DeviceChoice m_output;
    std::vector<Device> m_available;
    State m_state = State::Off;
    const QObject* m_listener = nullptr;
    MakeEar m_makeEar;
    OpenSource m_openSource;
    std::stop_source m_stop;
    Player m_player;
    ScreenKeeper m_screen;
    Worker m_finder{Worker::Pace::Live}; // it may start the thread that PortAudio's come from
    Worker m_worker{Worker::Pace::Live};
};

} // namespace railsback
