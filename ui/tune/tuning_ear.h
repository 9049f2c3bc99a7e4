#pragma once

#include "core/jobs/recorder.h"
#include "core/live/tracker.h"
#include "ui/models/sound_devices.h"

#include <mutex>

namespace railsback {

/// What the window tells the microphone's thread. The audio callback never sees this lock.
struct TuningOrders {
    std::mutex mutex;
    /// These two are taken once.
    std::optional<Aims> aims;
    std::optional<std::pair<Following, Key>> following;
    ReadingOptions options;
    /// While the speaker sounds, which would otherwise read as perfectly in tune.
    std::atomic<bool> deaf = false;
};

/// Runs the tracker for the display, and beside it the recorder for whole notes.
class TuningEar : public Ear {
public:
    /// Both are called on the window's thread.
    struct Listeners {
        std::function<void(const std::vector<LiveReading>&)> readings;
        std::function<void(const Take&)> take;
    };

    TuningEar(std::shared_ptr<TuningOrders> orders, Listeners listeners);

    void hear(const InputBlock& block, const Job& job) override;

private:
    std::shared_ptr<TuningOrders> m_orders;
    Listeners m_listeners;
    std::optional<Tracker> m_tracker;
    std::optional<Recorder> m_recorder;
};

} // namespace railsback
