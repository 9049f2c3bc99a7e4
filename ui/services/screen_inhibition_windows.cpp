#include "ui/services/screen_inhibition.h"

#include <qt_windows.h>

namespace railsback {

namespace {

/// Windows keeps this for the thread that asked, until that takes it back or ends.
class ExecutionState : public ScreenInhibition {
public:
    ExecutionState() { SetThreadExecutionState(ES_CONTINUOUS | ES_DISPLAY_REQUIRED | ES_SYSTEM_REQUIRED); }
    ~ExecutionState() override { SetThreadExecutionState(ES_CONTINUOUS); }
};

} // namespace

std::unique_ptr<ScreenInhibition> ScreenInhibition::begin() {
    return std::make_unique<ExecutionState>();
}

} // namespace railsback
