#pragma once

#include "app/command.h"

namespace railsback {

[[nodiscard]] Command analyzeCommand();
[[nodiscard]] Command compareCommand();
[[nodiscard]] Command demoCommand();
[[nodiscard]] Command visitCommand();
[[nodiscard]] Command restoreCommand();
[[nodiscard]] Command recordCommand();
[[nodiscard]] Command followCommand();
[[nodiscard]] Command pitchCommand();
[[nodiscard]] Command renderCommand();
[[nodiscard]] Command tuneCommand();
[[nodiscard]] Command unisonCommand();

} // namespace railsback
