#pragma once

#include "core/analysis/scale.h"
#include "core/tuning/curve.h"

namespace railsback {

/// What a technician needs to tune one key. Frequencies are the first partial's, unless they say otherwise.
struct ChartRow {
    Key key;
    std::optional<Hertz> measured;
    /// From equal temperament at the chart's concert pitch, as is `targetOffset`.
    std::optional<Cents> measuredOffset;
    std::optional<Cents> measuredUncertainty;
    InharmonicityEstimate inharmonicity;
    bool inharmonicityMeasured = false;
    Hertz target;
    Cents targetOffset;
    /// The partial to listen to.
    int partial = 1;
    Hertz partialTarget;
};

struct Chart {
    Hertz a4 = standardPitch;
    PerKey<ChartRow> rows;
};

/// The customary partial for the key's register, or the nearest that sounds well if that one is weak.
[[nodiscard]] int listeningPartial(Key key, const ScaleKey& strings);

[[nodiscard]] Chart makeChart(const Scale& scale, const Curve& curve, Hertz a4);

} // namespace railsback
