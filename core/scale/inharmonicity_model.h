#pragma once

#include "core/measure/measurement.h"
#include "core/music/key.h"

namespace railsback {

using Measurements = PerKey<std::optional<Measurement>>;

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
};

/// With few keys the trend leans on the typical piano, and its uncertainty says so.
[[nodiscard]] InharmonicityModel fitInharmonicityModel(const Measurements& measurements,
                                                       std::optional<Key> lastWoundKey = {});

} // namespace railsback
