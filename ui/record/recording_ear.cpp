#include "ui/record/recording_ear.h"

namespace railsback {
namespace {

/// About a quarter of a minute of music.
constexpr std::size_t chordsThatShowMusic = 60;

} // namespace

RecordingEar::RecordingEar(std::shared_ptr<RecordingOrders> orders, Compass compass, Readings known,
                           Receivers receivers)
    : m_orders(std::move(orders)), m_compass(compass), m_known(std::move(known)),
      m_receivers(std::move(receivers)) {
    m_recorder.know(m_compass, m_known);
}

void RecordingEar::hear(const InputBlock& block, const Job& job) {
    if (const std::optional<QByteArray> row = m_rows.feed(block.sound)) {
        job.post([receive = m_receivers.waterfallRow, row] { receive(*row); });
    }
    if (m_orders->paused) {
        finish(job);
        m_recorder = Recorder();
        m_recorder.know(m_compass, m_known);
        return;
    }
    if (!m_watch) {
        m_watch.emplace(block.sound.rate, chordsThatShowMusic);
    }
    if (const Texture texture = m_watch->feed(block.sound.samples); texture != Texture::Unknown) {
        job.post([receive = m_receivers.texture, texture] { receive(texture); });
    }
    const int expected = m_orders->expected;
    m_recorder.expect(expected != 0 ? std::optional(Key{expected}) : std::nullopt);
    deliver(m_recorder.feed(block), job);
    if (const RoomSound room{m_recorder.hasNoSignal(), m_recorder.roomNoise()};
        std::exchange(m_room, room) != room) {
        job.post([receive = m_receivers.room, room] { receive(room); });
    }
}

void RecordingEar::finish(const Job& job) {
    deliver(m_recorder.finish(), job);
}

void RecordingEar::deliver(const std::vector<Recording>& recordings, const Job& job) {
    for (const Recording& recording : recordings) {
        job.post([receive = m_receivers.recording, recording] { receive(recording); });
    }
    if (const std::optional<Refusal> refusal = m_recorder.takeRefusal()) {
        job.post([receive = m_receivers.refusal, refusal] { receive(*refusal); });
    }
}

} // namespace railsback
