#pragma once

#include "core/theory/stiff_string.h"

namespace railsback {

/// A string as it was measured or estimated. Its B holds at its pitch.
struct KnownString {
    StiffString string;
    /// One standard deviation of ln B.
    double uncertainty = 0;
};

/// The probability density of the B that was `heard`, per unit of ln B, if it is of the `known` string at any
/// pitch. With the chance `otherWire` it is not: the string is new, or one of the two was measured wrongly.
[[nodiscard]] double likenessOf(const KnownString& heard, const KnownString& known, double otherWire);

} // namespace railsback
