#pragma once

#include "core/theory/stiff_string.h"

#include <array>

namespace railsback {

/// Two strings, the lower one first.
using StringPair = std::array<StiffString, 2>;

/// Two measurements this near are of one key, allowing for a pull on the lever between them.
inline constexpr Cents sameStringWithin{60};

[[nodiscard]] StringPair pairOf(const StiffString& a, const StiffString& b);
[[nodiscard]] bool isSameString(const StiffString& a, const StiffString& b);
/// Whether all the low partials of `upper` lie on those of `lower`, as in an octave.
[[nodiscard]] bool hidesIn(const StiffString& upper, const StiffString& lower);

} // namespace railsback
