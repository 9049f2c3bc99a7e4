#include "core/audio/stream.h"

#include "core/audio/device_names.h"
#include "core/audio/driver_messages.h"
#include "core/audio/host_api.h"
#include "core/dsp/gap_finder.h"

#include <chrono>
#include <condition_variable>
#include <deque>
#include <thread>
#include <utility>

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
    /// Only the callback uses these two. WASAPI and PipeWire do not say when they lose samples.
    ChannelChooser chooser;
    GapFinder gaps;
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
/// That of 7.1 sound, the most that Windows mixes.
constexpr int mostMixedChannels = 8;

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

int moveSamples(const void* input, void* output, unsigned long frames, const PaStreamCallbackTimeInfo* /*time*/,
                PaStreamCallbackFlags flags, void* user) noexcept {
    auto& shared = *static_cast<Stream::Shared*>(user);
    if (input != nullptr) {
        const std::span samples(static_cast<const float*>(input), frames * shared.channels);
        shared.chooser.hear(samples, shared.channels, shared.rate);
        const int channel = shared.choice.channel.value_or(shared.chooser.chosen());
        shared.betterChannel = shared.chooser.isDead(channel) ? shared.chooser.chosen() : -1;
        const std::size_t taken = shared.ring.write(samples.data() + channel, frames, shared.channels);
        // PortAudio's own time is the time of day under PulseAudio, and that can jump.
        const std::chrono::duration<double> now = std::chrono::steady_clock::now().time_since_epoch();
        const bool isFlagged = (flags & (paInputOverflow | paInputUnderflow)) != 0;
        if (isFlagged) {
            // Or it would tell of the same gap again, during the next note.
            shared.gaps = {};
        }
        const bool hasGap =
            shared.gaps.hear(Seconds{now.count()}, Seconds{static_cast<double>(frames) / shared.rate.value});
        shared.dropouts += hasGap || isFlagged || taken < frames ? 1 : 0;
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

/// The best first. A microphone is asked for all its channels, since a sound server mixes them down for a
/// stream that has fewer; the count of a device behind a server is unknown, and most have two. On Windows a
/// device opens only with the count of its mix format, which may be less than it claims.
QList<int> channelCountsToTry(const PaDeviceInfo& device, Stream::Direction direction, int fewest) {
    const int claimed = std::min(channelsOf(device, direction), mostInputChannels);
    const bool wantsAll = direction == Stream::Direction::Input &&
                          !takesAnyChannelCount(QString::fromUtf8(device.name), device.maxInputChannels);
    QList<int> counts{wantsAll ? claimed : std::min(std::max(2, fewest), claimed)};
    for (int count = claimed; count >= fewest; count = std::min(count - 1, mostMixedChannels)) {
        if (count != counts.front()) {
            counts << count;
        }
    }
    return counts;
}

QList<double> ratesToTry(const PaDeviceInfo& device, Hertz chosen) {
    if (chosen > Hertz{0}) {
        return {chosen.value};
    }
    QList<double> rates{48000};
    for (const double rate : {device.defaultSampleRate, 44100.0}) {
        if (!rates.contains(rate)) {
            rates << rate;
        }
    }
    return rates;
}

/// Tries format after format, and returns the first refusal if none is taken. A refusal's code does not tell
/// its cause: PortAudio 19.6's WASAPI answers a wrong rate with "invalid device".
PaError openDevice(Stream::Shared& shared, PaDeviceIndex index, const DeviceChoice& choice) {
    const bool input = shared.direction == Stream::Direction::Input;
    const PaDeviceInfo& device = *Pa_GetDeviceInfo(index);
    QList<void*> requests{nullptr};
    if (void* raw = input ? hostApi::requestForRawSound(device) : nullptr) {
        requests.prepend(raw);
    }
    PaError firstRefusal = paNoError;
    for (void* request : std::as_const(requests)) {
        for (const int channels :
             channelCountsToTry(device, shared.direction, choice.channel.value_or(0) + 1)) {
            for (const double rate : ratesToTry(device, choice.rate)) {
                const PaStreamParameters parameters{index, channels, paFloat32, latency.value, request};
                const PaError error =
                    Pa_OpenStream(&shared.handle, input ? &parameters : nullptr, input ? nullptr : &parameters,
                                  rate, framesPerCallback, paDitherOff, moveSamples, &shared);
                if (error == paNoError) {
                    shared.channels = channels;
                    return paNoError;
                }
                shared.handle = nullptr;
                firstRefusal = firstRefusal == paNoError ? error : firstRefusal;
            }
        }
    }
    return firstRefusal;
}

/// Tells by trial whether the user's choice of rate or channel was the cause of a refusal.
bool wouldOpenWith(Stream::Shared& shared, PaDeviceIndex index, const DeviceChoice& choice) {
    if (choice == shared.choice || openDevice(shared, index, choice) != paNoError) {
        return false;
    }
    Pa_CloseStream(std::exchange(shared.handle, nullptr));
    return true;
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
    const DeviceChoice& choice = shared.choice;
    const int channel = choice.channel.value_or(0);
    const bool claimsChannel = channel < std::min(channelsOf(device, shared.direction), mostInputChannels);
    PaError error = claimsChannel ? openDevice(shared, index, choice) : paInvalidChannelCount;
    if (error == paNoError) {
        // A card that cannot hit the rate exactly says here what it does.
        shared.rate = Hertz{Pa_GetStreamInfo(shared.handle)->sampleRate};
        Pa_SetStreamFinishedCallback(shared.handle,
                                     [](void* user) { static_cast<Stream::Shared*>(user)->ended = true; });
        error = Pa_StartStream(shared.handle);
    } else if (claimsChannel && wouldOpenWith(shared, index, {choice.name, choice.channel, Hertz{}})) {
        return Stream::tr("The device \"%1\" cannot run at %2 Hz").arg(name).arg(choice.rate.value);
    } else if (!claimsChannel || (channel > 0 && wouldOpenWith(shared, index, {choice.name}))) {
        return Stream::tr("The device \"%1\" has no channel %2").arg(name).arg(channel + 1);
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
