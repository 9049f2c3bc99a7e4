#include "core/jobs/player.h"

#include "core/audio/calibration.h"
#include "core/dsp/resample.h"

#include <QElapsedTimer>

#include <array>
#include <mutex>

namespace railsback {

namespace {

constexpr Hertz usualRate{48000};
constexpr std::size_t blockSize = 1024;
/// About a sixth of a second waits in the ring.
constexpr std::size_t backlog = 8 * blockSize;
constexpr int patienceMs = 1700;

struct Voice {
    Sound sound;
    std::size_t position = 0;

    [[nodiscard]] bool isOver() const { return position >= sound.samples.size(); }

    /// Adds a block, with a gain that passes from `from` to `to`, and dies with the sound's last block.
    void addTo(std::span<float> block, float from, float to) {
        for (std::size_t i = 0; i < block.size() && !isOver(); ++i, ++position) {
            const float ending =
                std::min(1.0F, static_cast<float>(sound.samples.size() - position) / blockSize);
            block[i] +=
                sound.samples[position] * ending * std::lerp(from, to, static_cast<float>(i) / blockSize);
        }
    }
};

} // namespace

/// What the feeder is to play next. The audio callback never sees this lock.
struct Player::Cue {
    std::mutex mutex;
    std::optional<Sound> next;
    bool fromStart = true;
    std::atomic<bool> awaited = true;
    std::atomic<bool> stopping = false;
    /// The feeder takes no more sounds.
    bool closed = false;
};

void Player::play(Render render) {
    if (m_cue) {
        std::unique_lock lock(m_cue->mutex);
        m_cue->awaited = true;
        if (!m_cue->closed) {
            lock.unlock();
            prepare(std::move(render), Start::FromBeginning);
            emit playingChanged(true);
            return;
        }
    }
    m_cue = std::make_shared<Cue>();
    ++m_feeding;
    const auto ended = [this, cue = m_cue](const Result<>& outcome) {
        if (cue == m_cue) {
            stop();
        }
        if (--m_feeding == 0) {
            emit playingChanged(false);
        }
        if (!outcome) {
            emit failed(outcome.error());
        }
    };
    m_feeder.enqueue(
        [ended, cue = m_cue, device = m_device](const Job& job) {
            job.post([ended, outcome = feed(job, device, *cue)] { ended(outcome); });
        },
        [ended](const QString& cause) { ended(failure(cause)); });
    prepare(std::move(render), Start::FromBeginning);
    emit playingChanged(true);
}

void Player::switchTo(Render render) {
    if (m_cue) {
        prepare(std::move(render), Start::AtSameMoment);
    }
}

void Player::stop() {
    m_renderer.cancel();
    if (m_cue) {
        std::exchange(m_cue, nullptr)->stopping = true;
    }
}

void Player::prepare(Render render, Start start) {
    const auto giveUp = [this](const QString& cause) {
        stop();
        emit failed(cause);
    };
    m_renderer.replace(
        [giveUp, cue = m_cue, device = m_device, render = std::move(render), start](const Job& job) {
            const Result<Sound> sound = render(job);
            if (!sound) {
                job.post([giveUp, cause = sound.error()] { giveUp(cause); });
            } else if (!job.isCancelled()) {
                Sound ready =
                    resampled(sound->view(), usualRate, -clockErrorOf(Stream::Direction::Output, device));
                const std::scoped_lock lock(cue->mutex);
                cue->next = std::move(ready);
                cue->fromStart = cue->awaited.exchange(false) || start == Start::FromBeginning;
            }
        },
        giveUp);
}

Result<> Player::feed(const Job& job, const DeviceChoice& device, Cue& cue) {
    Stream stream(Stream::Direction::Output, device);
    Voice voice;
    QElapsedTimer waiting;
    waiting.start();
    // Silence follows the sound until the device has played all of it.
    for (int silentBlocks = 0; silentBlocks < 20 && !job.isCancelled();) {
        if (stream.state() == Stream::State::Failed || waiting.elapsed() > patienceMs) {
            return failure(stream.state() == Stream::State::Failed ? stream.problem()
                                                                   : tr("The speaker does not respond"));
        }
        if (stream.state() == Stream::State::Opening || stream.ring().size() > backlog) {
            QThread::msleep(5);
            continue;
        }
        waiting.start();
        std::unique_lock lock(cue.mutex);
        std::optional<Sound> next = std::exchange(cue.next, std::nullopt);
        const std::size_t position = cue.fromStart ? 0 : voice.position;
        cue.closed |= cue.stopping || (!next && !cue.awaited && voice.isOver());
        const bool closed = cue.closed;
        lock.unlock();

        std::array<float, blockSize> block{};
        voice.addTo(block, 1, next || closed ? 0 : 1);
        if (closed) {
            voice = {};
            ++silentBlocks;
        } else if (next) {
            voice = {stream.rate() == next->rate ? std::move(*next) : resampled(next->view(), stream.rate()),
                     position};
            voice.addTo(block, 0, 1);
        }
        stream.ring().write(block.data(), block.size());
    }
    return {};
}

} // namespace railsback
