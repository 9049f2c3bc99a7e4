#pragma once

#include "core/audio/stream.h"
#include "core/base/result.h"
#include "core/dsp/sound.h"
#include "core/jobs/worker.h"

namespace railsback {

/// Plays one sound at a time. Every start, stop and change is faded, so none of them clicks.
class Player : public QObject {
    Q_OBJECT

public:
    /// Makes the sound, on a worker. It may give up once the job is cancelled.
    using Render = std::function<Result<Sound>(const Job&)>;

    void setDevice(const DeviceChoice& device) { m_device = device; }
    void play(Render render);
    /// Fades over to another sound, at the same position in it. Does nothing unless one plays.
    void switchTo(Render render);
    void stop();
    /// Until the last of the sound has left the speaker.
    [[nodiscard]] bool isPlaying() const { return m_feeding > 0; }

signals:
    void playingChanged(bool playing);
    void failed(const QString& cause);

private:
    struct Cue;
    enum class Start { FromBeginning, AtSameMoment };

    void prepare(Render render, Start start);
    static Result<> feed(const Job& job, const DeviceChoice& device, Cue& cue);

    DeviceChoice m_device;
    std::shared_ptr<Cue> m_cue;
    int m_feeding = 0;
    Worker m_renderer;
    Worker m_feeder{Worker::Pace::Live};
};

} // namespace railsback
