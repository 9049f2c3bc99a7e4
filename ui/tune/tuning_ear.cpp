#include "ui/tune/tuning_ear.h"

namespace railsback {

namespace {
/// Slow beats need a long note.
constexpr Seconds longestNote{6};
} // namespace

TuningEar::TuningEar(std::shared_ptr<TuningOrders> orders, Listeners listeners)
    : m_orders(std::move(orders)), m_listeners(std::move(listeners)) {}

void TuningEar::hear(const InputBlock& block, const Job& job) {
    {
        const std::scoped_lock lock(m_orders->mutex);
        if (std::optional<Aims> aims = std::exchange(m_orders->aims, std::nullopt)) {
            m_tracker ? m_tracker->setAims(std::move(*aims))
                      : void(m_tracker.emplace(block.sound.rate, std::move(*aims)));
        }
        if (m_tracker) {
            m_tracker->setOptions(m_orders->options);
        }
        if (m_tracker && m_orders->following) {
            m_tracker->follow(m_orders->following->first, m_orders->following->second);
            m_orders->following.reset();
        }
    }
    if (!m_tracker) {
        return;
    }
    const bool deaf = m_orders->deaf;
    if (block.broken || deaf) {
        m_tracker->interrupt();
    }
    if (deaf) {
        m_recorder.reset();
        return;
    }
    if (std::vector<LiveReading> readings = m_tracker->feed(block.sound.samples); !readings.empty()) {
        job.post([show = m_listeners.readings, readings = std::move(readings)] { show(readings); });
    }
    for (const Take& take : (m_recorder ? *m_recorder : m_recorder.emplace(longestNote)).feed(block)) {
        job.post([keep = m_listeners.take, take] { keep(take); });
    }
}

} // namespace railsback
