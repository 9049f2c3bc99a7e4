#pragma once

#include "core/from_music/music_watch.h"
#include "core/visit/recorder.h"
#include "ui/record/waterfall.h"
#include "ui/services/sound_devices.h"

#include <atomic>

namespace railsback {

/// What the window tells the microphone's thread.
struct RecordingOrders {
    /// The MIDI number of the key to record, or 0 for any key.
    std::atomic<int> expected = 0;
    /// Set while a recording is played back, which must not be recorded again.
    std::atomic<bool> paused = false;
};

struct RoomSound {
    bool noSignal = false;
    std::optional<Decibels> noise;

    friend bool operator==(const RoomSound&, const RoomSound&) = default;
};

/// Feeds the microphone to a Recorder, and hands the results to the window.
class RecordingEar : public Ear {
public:
    /// All are called on the window's thread.
    struct Receivers {
        std::function<void(const QByteArray&)> waterfallRow;
        std::function<void(Texture)> texture;
        std::function<void(const RoomSound&)> room;
        std::function<void(const Recording&)> recording;
        std::function<void(Refusal)> refusal;
    };

    /// `known` holds the pitches that the piano's keys are known to have.
    RecordingEar(std::shared_ptr<RecordingOrders> orders, Compass compass, Readings known, Receivers receivers);

    void hear(const InputBlock& block, const Job& job) override;
    void finish(const Job& job) override;

private:
    void deliver(const std::vector<Recording>& recordings, const Job& job);

    std::shared_ptr<RecordingOrders> m_orders;
    Compass m_compass;
    Readings m_known;
    Receivers m_receivers;
    Recorder m_recorder;
    WaterfallRows m_rows;
    std::optional<MusicWatch> m_watch;
    std::optional<RoomSound> m_room;
};

} // namespace railsback
