#pragma once

#include "app/command.h"

#include <span>

namespace railsback {

/// How Windows programs are asked for their help. It works on every system.
inline constexpr auto windowsHelpOption = "/?";

[[nodiscard]] QString overviewOf(std::span<const Command> commands);
[[nodiscard]] QString helpOf(const Command& command);
/// The manual page, in roff. It is generated from the same texts as the help.
[[nodiscard]] QString manualOf(std::span<const Command> commands);

} // namespace railsback
