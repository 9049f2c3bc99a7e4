#pragma once

#include "core/measure/measurement.h"

#include <span>

namespace railsback {

struct StringFit {
    StiffString string;
    Cents pitchUncertainty;
    /// As a fraction of B. With a single partial it is large, and B is the one that the fit started from.
    double inharmonicityUncertainty = 0;
};

/// What is known of B beforehand.
struct KnownInharmonicity {
    Inharmonicity value;
    /// As a fraction of it.
    double uncertainty = 0;
};

/// Fits f1 and B to at least one partial, with a loss that lets go of a partial far from the others' law.
[[nodiscard]] StringFit fitString(std::span<const Partial> partials, StiffString start,
                                  std::optional<KnownInharmonicity> known = {});

} // namespace railsback
