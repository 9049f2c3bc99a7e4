#include "core/audio/stream.h"

#include "core/audio/device_names.h"
#include "core/audio/driver_messages.h"
#include "core/audio/host_api.h"
#include "core/dsp/gap_finder.h"

#include <condition_variable>
#include <deque>
#include <thread>

namespace railsback {

struct Stream::Shared {
    Direction direction = Direction::Input;
    DeviceChoice choice;
    /// Ten seconds at 48 kHz, so that a slow disk costs no sample.
    SampleRing ring{1 << 19};
    std::atomic<State> state = State::Opening;
    std::atomic<bool> ended = false;
    std::atomic<int> dropouts = 0;
    std::atomic<int> betterChannel = -1;
    /// Only the callback uses these two. The gap finder is for devices that do not say when they lose samples.
    ChannelChooser chooser;
    std::optional<GapFinder> gaps;
    /// Set before `state` says so.
    QString problem;
    Hertz rate;
    int channels = 1;
    PaStream* handle = nullptr;
};

namespace {

constexpr unsigned long framesPerCallback = 512;
/// Room for a busy machine. Input is still handed over at every callback.
constexpr Seconds latency{0.12};

std::atomic<bool> everUsed = false;

/// Runs PortAudio's calls in order. It is never joined: the program must be able to end while one hangs.
void onDeviceThread(std::function<void()> task) {
    struct Queue {
        std::mutex mutex;
        std::condition_variable wake;
        std::deque<std::function<void()>> tasks;
    };
    static Queue& queue = *new Queue;
    const std::scoped_lock guard(queue.mutex);
    queue.tasks.push_back(std::move(task));
    queue.wake.notify_one();
    if (everUsed.exchange(true)) {
        return;
    }
    std::thread([] {
        silenceDriverMessages();
        for (std::unique_lock lock(queue.mutex);; lock.lock()) {
            queue.wake.wait(lock, [] { return !queue.tasks.empty(); });
            const std::function<void()> next = std::move(queue.tasks.front());
            queue.tasks.pop_front();
            lock.unlock();
            next();
        }
    }).detach();
}

int moveSamples(const void* input, void* output, unsigned long frames, const PaStreamCallbackTimeInfo* time,
                PaStreamCallbackFlags flags, void* user) noexcept {
    auto& shared = *static_cast<Stream::Shared*>(user);
    if (input != nullptr) {
        const std::span samples(static_cast<const float*>(input), frames * shared.channels);
        shared.chooser.hear(samples, shared.channels, shared.rate);
        const int channel = shared.choice.channel.value_or(shared.chooser.chosen());
        shared.betterChannel = shared.chooser.isDead(channel) ? shared.chooser.chosen() : -1;
        const std::size_t taken = shared.ring.write(samples.data() + channel, frames, shared.channels);
        const bool hasGap =
            shared.gaps && shared.gaps->hear(Seconds{time->currentTime},
                                             Seconds{static_cast<double>(frames) / shared.rate.value});
        shared.dropouts +=
            hasGap || taken < frames || (flags & (paInputOverflow | paInputUnderflow)) != 0 ? 1 : 0;
    } else if (output != nullptr) {
        auto* samples = static_cast<float*>(output);
        std::fill(samples + shared.ring.read({samples, frames}), samples + frames, 0.0F);
        for (std::size_t i = frames * shared.channels; i-- > 0;) {
            samples[i] = samples[i / shared.channels];
        }
    }
    return paContinue;
}

int channelsOf(const PaDeviceInfo& device, Stream::Direction direction) {
    return direction == Stream::Direction::Input ? device.maxInputChannels : device.maxOutputChannels;
}

PaDeviceIndex findDevice(const Stream::Shared& shared) {
    if (shared.choice.name.isEmpty()) {
        return shared.direction == Stream::Direction::Input ? hostApi::defaultMicrophone()
                                                            : hostApi::defaultSpeaker();
    }
    PaDeviceIndex found = paNoDevice;
    for (const PaDeviceIndex index : hostApi::devices()) {
        const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
        // Of two devices of one make, the one with the very same name.
        if (const QString name = QString::fromUtf8(device.name);
            channelsOf(device, shared.direction) > 0 && nameTheSameDevice(name, shared.choice.name) &&
            (found == paNoDevice || name == shared.choice.name)) {
            found = index;
        }
    }
    return found;
}

/// All of the device's channels, since a sound server mixes them down for a stream that has fewer. The count of
/// a device behind a server is unknown; most have two.
int inputChannelsToOpen(const PaDeviceInfo& device, std::optional<int> chosen) {
    return takesAnyChannelCount(QString::fromUtf8(device.name), device.maxInputChannels)
               ? std::max(2, chosen.value_or(0) + 1)
               : std::min(device.maxInputChannels, mostInputChannels);
}

/// Asks for what suits best, and then for what the device insists on.
PaError openDevice(Stream::Shared& shared, PaDeviceIndex index) {
    const bool input = shared.direction == Stream::Direction::Input;
    const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
    const auto openAt = [&](double rate, int channels, void* request) {
        shared.rate = Hertz{rate};
        shared.channels = channels;
        const PaStreamParameters parameters{index, channels, paFloat32, latency.value, request};
        return Pa_OpenStream(&shared.handle, input ? &parameters : nullptr, input ? nullptr : &parameters, rate,
                             framesPerCallback, paDitherOff, moveSamples, &shared);
    };
    const auto openWith = [&](int channels, void* request) {
        const bool anyRate = shared.choice.rate.value <= 0;
        const PaError error = openAt(anyRate ? 48000 : shared.choice.rate.value, channels, request);
        return error == paInvalidSampleRate && anyRate ? openAt(device.defaultSampleRate, channels, request)
                                                       : error;
    };
    if (!input) {
        const PaError error = openWith(std::min(2, device.maxOutputChannels), nullptr);
        return error == paInvalidChannelCount ? openWith(device.maxOutputChannels, nullptr) : error;
    }
    const int channels = inputChannelsToOpen(device, shared.choice.channel);
    void* raw = hostApi::requestForRawSound(device);
    return raw != nullptr && openWith(channels, raw) == paNoError ? paNoError : openWith(channels, nullptr);
}

/// Returns the problem, if there is one.
QString start(Stream::Shared& shared) {
    const bool input = shared.direction == Stream::Direction::Input;
    const PaDeviceIndex index = findDevice(shared);
    if (index == paNoDevice) {
        return !shared.choice.name.isEmpty()
                   ? Stream::tr("The device \"%1\" is not connected, or another program is using it")
                         .arg(shared.choice.name)
               : input ? Stream::tr("There is no microphone, or another program is using it")
                       : Stream::tr("There is no speaker, or another program is using it");
    }
    const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
    const QString name = QString::fromUtf8(device.name);
    if (const int channel = shared.choice.channel.value_or(0);
        channel >= std::min(channelsOf(device, shared.direction), mostInputChannels)) {
        return Stream::tr("The device \"%1\" has no channel %2").arg(name).arg(channel + 1);
    }
    if (input && !hostApi::flagsOverflows(device)) {
        shared.gaps.emplace();
    }
    PaError error = openDevice(shared, index);
    if (error != paNoError) {
        shared.handle = nullptr;
    } else {
        // A card that cannot hit the rate exactly says here what it does.
        shared.rate = Hertz{Pa_GetStreamInfo(shared.handle)->sampleRate};
        Pa_SetStreamFinishedCallback(shared.handle,
                                     [](void* user) { static_cast<Stream::Shared*>(user)->ended = true; });
        error = Pa_StartStream(shared.handle);
    }
    if (error == paInvalidSampleRate) {
        return Stream::tr("The device \"%1\" cannot run at %2 Hz").arg(name).arg(shared.rate.value);
    }
    return error == paNoError ? QString()
                              : Stream::tr("The device \"%1\" is in use or was unplugged (%2)")
                                    .arg(name, QString::fromUtf8(Pa_GetErrorText(error)));
}

} // namespace

Stream::Stream(Direction direction, const DeviceChoice& choice) : m_shared(std::make_shared<Shared>()) {
    m_shared->direction = direction;
    m_shared->choice = choice;
    onDeviceThread([shared = m_shared] {
        // PortAudio counts these calls, and looks for devices anew whenever none is outstanding.
        const PaError error = Pa_Initialize();
        shared->problem = error == paNoError
                              ? start(*shared)
                              : tr("The sound system cannot be used (%1)").arg(Pa_GetErrorText(error));
        if (error == paNoError && shared->handle == nullptr) {
            Pa_Terminate();
        }
        shared->state = shared->problem.isEmpty() ? State::Running : State::Failed;
    });
}

Stream::~Stream() {
    onDeviceThread([shared = std::move(m_shared)] {
        if (shared->handle != nullptr) {
            Pa_AbortStream(shared->handle);
            Pa_CloseStream(shared->handle);
            Pa_Terminate();
        }
    });
}

Stream::State Stream::state() const {
    const State state = m_shared->state;
    return state == State::Running && m_shared->ended ? State::Failed : state;
}

QString Stream::problem() const {
    if (!m_shared->problem.isEmpty()) {
        return m_shared->problem;
    }
    return m_shared->direction == Direction::Input ? tr("The microphone was disconnected")
                                                   : tr("The speaker was disconnected");
}

Hertz Stream::rate() const {
    return m_shared->rate;
}

SampleRing& Stream::ring() {
    return m_shared->ring;
}

int Stream::dropouts() const {
    return m_shared->dropouts;
}

std::optional<int> Stream::betterChannel() const {
    const int channel = m_shared->betterChannel;
    return channel >= 0 ? std::optional(channel) : std::nullopt;
}

std::future<std::vector<Device>> Stream::devices() {
    const auto promise = std::make_shared<std::promise<std::vector<Device>>>();
    std::future<std::vector<Device>> future = promise->get_future();
    onDeviceThread([promise] {
        std::vector<Device> found;
        if (Pa_Initialize() == paNoError) {
            for (const PaDeviceIndex index : hostApi::devices()) {
                const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
                found.push_back(
                    {QString::fromUtf8(device.name), device.maxInputChannels, device.maxOutputChannels});
            }
            Pa_Terminate();
        }
        promise->set_value(std::move(found));
    });
    return future;
}

void Stream::windUp() {
    if (everUsed) {
        const auto done = std::make_shared<std::promise<void>>();
        const std::future<void> future = done->get_future();
        onDeviceThread([done] { done->set_value(); });
        future.wait_for(std::chrono::milliseconds(700));
    }
}

} // namespace railsback
