#pragma once

#include "app/command.h"

namespace railsback {

[[nodiscard]] Command analyzeCommand();
[[nodiscard]] Command demoCommand();
[[nodiscard]] Command tuneCommand();

} // namespace railsback
