#pragma once

#include "core/scale/instrument_kind.h"

namespace railsback {

struct InharmonicityEstimate {
    Inharmonicity value;
    /// One standard deviation of ln B: for small values, a fraction of B.
    double uncertainty = 0;
};

/// The trend of B across a piano, which is smooth except where the wound strings end.
struct InharmonicityModel {
    PerKey<InharmonicityEstimate> trend;
    /// Empty where it was not given and the measurements show no jump.
    std::optional<Key> lastWoundKey;
    bool noWoundStrings = false;
    KnownKind kind;
};

/// With few keys the trend leans on a typical instrument of its kind, and its uncertainty says so.
[[nodiscard]] InharmonicityModel fitInharmonicityModel(const Measurements& measurements,
                                                       const Stringing& stringing = {});

} // namespace railsback
