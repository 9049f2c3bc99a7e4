#pragma once

#include "core/live/partial_changes.h"

#include <optional>

namespace railsback {

/// Whether two measurements are of one key, allowing for a pull on the lever between them.
[[nodiscard]] bool isSameString(const StiffString& a, const StiffString& b);

/// Whether all the low partials of `upper` lie on those of `lower`, as in an octave.
[[nodiscard]] bool hidesIn(const StiffString& upper, const StiffString& lower);

/// The string that a blow has set going, where those in `ringing` may have sounded already and may have been
/// struck again. Empty while too little has sounded to be sure, and for a knock.
[[nodiscard]] std::optional<StiffString> struckString(const BlowSound& sound,
                                                      std::span<const StiffString> ringing);

} // namespace railsback
