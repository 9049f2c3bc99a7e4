#include "ui/tune/tuning_ear.h"

namespace railsback {

TuningEar::TuningEar(std::shared_ptr<TuningOrders> orders, Show show)
    : m_orders(std::move(orders)), m_show(std::move(show)) {}

void TuningEar::hear(const InputBlock& block, const Job& job) {
    {
        const std::scoped_lock lock(m_orders->mutex);
        if (std::optional<Aims> aims = std::exchange(m_orders->aims, std::nullopt)) {
            m_listener ? m_listener->tracker().setAims(std::move(*aims))
                       : void(m_listener.emplace(block.sound.rate, std::move(*aims)));
        }
        if (!m_listener) {
            return;
        }
        m_listener->tracker().setOptions(m_orders->options);
        if (const std::optional<Key> chosen = std::exchange(m_orders->chosen, std::nullopt)) {
            m_listener->tracker().choose(*chosen);
        }
        if (const auto following = std::exchange(m_orders->following, std::nullopt)) {
            m_listener->tracker().follow(following->first, following->second);
        }
    }
    if (m_orders->deaf) {
        m_listener->interrupt();
    } else if (Listener::Heard heard = m_listener->feed(block);
               !heard.readings.empty() || !heard.blows.empty()) {
        job.post([show = m_show, heard = std::move(heard)] { show(heard); });
    }
}

} // namespace railsback
