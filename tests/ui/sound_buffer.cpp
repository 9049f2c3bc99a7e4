#include "tests/ui/sound_buffer.h"

#include <QAbstractEventDispatcher>
#include <QCoreApplication>

#include <condition_variable>
#include <mutex>

namespace railsback::test {

namespace {

constexpr Seconds bufferBlock{0.05};

} // namespace

struct SoundBuffer::Handover {
    std::mutex mutex;
    std::condition_variable offered;
    std::optional<Sound> block;
    /// From the offer of a block until the listening thread is done with it.
    std::atomic<bool> busy = false;
};

class SoundBuffer::Source : public SoundSource {
public:
    explicit Source(std::shared_ptr<Handover> handover) : m_handover(std::move(handover)) {}
    ~Source() override { release(); }

    Result<InputBlock> next() override {
        release();
        std::unique_lock lock(m_handover->mutex);
        m_handover->offered.wait_for(lock, std::chrono::milliseconds(5),
                                     [this] { return m_handover->block.has_value(); });
        m_block = std::exchange(m_handover->block, std::nullopt);
        return m_block ? InputBlock{m_block->view()} : InputBlock{};
    }

private:
    void release() {
        if (std::exchange(m_block, std::nullopt)) {
            m_handover->busy = false;
            QAbstractEventDispatcher::instance(QCoreApplication::instance()->thread())->wakeUp();
        }
    }

    std::shared_ptr<Handover> m_handover;
    std::optional<Sound> m_block;
};

SoundBuffer::SoundBuffer(Window& window) : m_window(window), m_handover(std::make_shared<Handover>()) {
    window.bench().devices.setSource(
        [handover = m_handover](const DeviceChoice&) { return std::make_unique<Source>(handover); });
}

void SoundBuffer::play(Sound sound) {
    m_sound = std::move(sound);
    m_position = 0;
}

void SoundBuffer::handOverBlock() {
    const auto isListening = [this] { return m_window.bench().devices.state() != SoundDevices::State::Off; };
    const auto handleEventsWhile = [](const auto& isBusy) {
        do {
            QCoreApplication::processEvents(isBusy() ? QEventLoop::WaitForMoreEvents : QEventLoop::AllEvents);
        } while (isBusy());
    };
    // Beside sound in real time, a curve or a save takes no time worth speaking of.
    handleEventsWhile([] { return !Worker::areAllIdle(); });
    Sound block{std::vector<float>(std::lround(bufferBlock.value * m_sound.rate.value)), m_sound.rate};
    const std::size_t count = std::min(block.samples.size(), m_sound.samples.size() - m_position);
    // A converter clips.
    std::ranges::transform(std::span(m_sound.samples).subspan(m_position, count), block.samples.begin(),
                           [](float sample) { return std::clamp(sample, -1.0F, 1.0F); });
    m_position += count;
    {
        const std::scoped_lock lock(m_handover->mutex);
        m_handover->busy = isListening();
        m_handover->block = isListening() ? std::optional(std::move(block)) : std::nullopt;
    }
    m_handover->offered.notify_all();
    handleEventsWhile([&] { return m_handover->busy && isListening(); });
    QCoreApplication::sendPostedEvents();
}

void SoundBuffer::advance(Seconds time) {
    for (long blocks = std::lround(time / bufferBlock); blocks > 0; --blocks) {
        handOverBlock();
    }
}

bool SoundBuffer::advanceUntil(const std::function<bool()>& happened) {
    for (Seconds silent; silent < Seconds{60} && !happened(); silent += isPlaying() ? Seconds{} : bufferBlock) {
        handOverBlock();
        m_window.catchUp();
    }
    return happened();
}

void SoundBuffer::playThrough(Sound sound) {
    constexpr Seconds longestHold{5.5};
    const Seconds length = sound.duration();
    play(std::move(sound));
    advance(length + longestHold);
    m_window.catchUp();
}

} // namespace railsback::test
