#pragma once

#include "core/recognise/partial_changes.h"
#include "core/recognise/string_pair.h"

#include <optional>

namespace railsback {

/// The string that a blow has struck. The strings in `ringing` may have been sounding already, and one of them
/// may be the answer. Empty for a knock, and while too little has sounded to be sure.
[[nodiscard]] std::optional<StiffString> struckString(const BlowSound& sound,
                                                      std::span<const StiffString> ringing);

} // namespace railsback
