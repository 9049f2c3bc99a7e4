#pragma once

#include "core/recognise/partial_changes.h"
#include "core/recognise/string_pair.h"

#include <optional>

namespace railsback {

/// The string that a blow has set going, where those in `ringing` may have sounded already and may have been
/// struck again. Empty while too little has sounded to be sure, and for a knock.
[[nodiscard]] std::optional<StiffString> struckString(const BlowSound& sound,
                                                      std::span<const StiffString> ringing);

} // namespace railsback
