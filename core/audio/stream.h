#pragma once

#include "core/dsp/channel_chooser.h"
#include "core/dsp/sample_ring.h"
#include "core/theory/units.h"

#include <QCoreApplication>

#include <future>
#include <memory>
#include <optional>

namespace railsback {

struct DeviceChoice {
    /// Empty for the system's default.
    QString name;
    /// From 0; for input. Empty for the one that carries the sound.
    std::optional<int> channel;
    /// Zero for 48 kHz, or else the device's own.
    Hertz rate;

    friend bool operator==(const DeviceChoice&, const DeviceChoice&) = default;
};

struct Device {
    QString name;
    int inputChannels = 0;
    int outputChannels = 0;
};

/// One channel of sound to or from PortAudio. PortAudio's calls hang while a sound server does, so a thread of
/// their own makes them all, and nothing here ever blocks.
class Stream {
    Q_DECLARE_TR_FUNCTIONS(Stream)

public:
    enum class Direction { Input, Output };
    enum class State { Opening, Running, Failed };

    Stream(Direction direction, const DeviceChoice& choice);
    ~Stream();
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;

    [[nodiscard]] State state() const;
    /// Known once it has failed.
    [[nodiscard]] QString problem() const;
    /// Known once it runs.
    [[nodiscard]] Hertz rate() const;
    [[nodiscard]] SampleRing& ring();
    /// How often samples were lost on the way in.
    [[nodiscard]] int dropouts() const;
    /// Where a channel was chosen and is silent: another that carries sound.
    [[nodiscard]] std::optional<int> betterChannel() const;

    /// Wait for it with a time limit. A device that was plugged in later is found only while no stream is open.
    [[nodiscard]] static std::future<std::vector<Device>> devices();
    /// Gives closing streams a moment to finish before the program ends.
    static void windUp();

    struct Shared;

private:
    std::shared_ptr<Shared> m_shared;
};

} // namespace railsback
