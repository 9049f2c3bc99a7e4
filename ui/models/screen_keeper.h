#pragma once

#include "core/jobs/worker.h"

namespace railsback {

/// Keeps the screen from blanking, through the desktop's org.freedesktop.ScreenSaver. Where there is none, or
/// it refuses, nothing happens.
class ScreenKeeper {
public:
    ScreenKeeper();
    ~ScreenKeeper();

    void keepAwake(bool awake);

private:
    class Inhibition;

    bool m_awake = false;
    /// The worker makes and ends it, so that a desktop that does not answer cannot stall the window.
    std::unique_ptr<Inhibition> m_inhibition;
    Worker m_worker;
};

} // namespace railsback
