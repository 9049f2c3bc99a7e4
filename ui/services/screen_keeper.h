#pragma once

#include "core/jobs/worker.h"
#include "ui/services/screen_inhibition.h"

#include <utility>

namespace railsback {

/// Keeps the screen from blanking. Where the desktop cannot, or refuses, nothing happens.
class ScreenKeeper {
public:
    void keepAwake(bool awake) {
        if (std::exchange(m_awake, awake) != awake) {
            m_worker.enqueue(
                [this, awake](const Job&) { m_inhibition = awake ? ScreenInhibition::begin() : nullptr; });
        }
    }

private:
    bool m_awake = false;
    /// The worker makes and ends it, so that a desktop that does not answer cannot stall the window.
    std::unique_ptr<ScreenInhibition> m_inhibition;
    Worker m_worker;
};

} // namespace railsback
