#pragma once

#include "app/command.h"

#include <span>

namespace railsback {

[[nodiscard]] QString overviewOf(std::span<const Command> commands);
[[nodiscard]] QString helpOf(const Command& command);
/// The manual page, in roff. It is made of the same words, so it cannot fall behind.
[[nodiscard]] QString manualOf(std::span<const Command> commands);

} // namespace railsback
