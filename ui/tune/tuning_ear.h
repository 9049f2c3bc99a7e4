#pragma once

#include "core/visit/listener.h"
#include "ui/services/sound_devices.h"

#include <mutex>

namespace railsback {

/// What the window tells the microphone's thread. The audio callback never sees this lock.
struct TuningOrders {
    std::mutex mutex;
    /// The microphone's thread empties these three when it has read them.
    std::optional<Aims> aims;
    std::optional<std::pair<Following, Key>> following;
    /// The key that the user has just selected.
    std::optional<Key> chosen;
    ReadingOptions options;
    /// Set while the speaker plays, since its tone would otherwise read as perfectly in tune.
    std::atomic<bool> deaf = false;
};

/// Hands the window's orders to a Listener, and what that hears to the window.
class TuningEar : public Ear {
public:
    /// It is called on the window's thread.
    using Show = std::function<void(const Listener::Heard&)>;

    TuningEar(std::shared_ptr<TuningOrders> orders, Show show);

    void hear(const InputBlock& block, const Job& job) override;

private:
    std::shared_ptr<TuningOrders> m_orders;
    Show m_show;
    std::optional<Listener> m_listener;
};

} // namespace railsback
