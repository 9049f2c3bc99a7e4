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
    /// Empty if the technician has not given it and the measurements show no jump in B.
    std::optional<Key> lastWoundKey;
    /// The instrument has only plain wire, and so no bass break.
    bool noWoundStrings = false;
    KnownKind kind;
};

/// With few measured keys the trend stays close to a typical instrument of the same kind, and is given a large
/// uncertainty. An instrument whose partials are harmonic has `noInharmonicity` at every key.
[[nodiscard]] InharmonicityModel fitInharmonicityModel(const Measurements& measurements,
                                                       const Stringing& stringing = {});

} // namespace railsback
