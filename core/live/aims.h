#pragma once

#include "core/tuning/chart.h"

namespace railsback {

/// Empirical: on recorded pianos the live display and the analyser agree to about this, below the top octaves.
inline constexpr Cents readingDoubt{0.7};

/// What the tracker needs to know of one key.
struct Aim {
    /// For its first partial, with any overpull.
    Hertz target;
    /// Where it was last heard, or is likely to be.
    Hertz expected;
    /// Empty for a key that has to be measured as it is tuned.
    std::optional<ScaleKey> strings;
};

using Aims = PerKey<Aim>;

/// `readings` are those of the pass under way.
[[nodiscard]] Aims aimsOf(const Scale& scale, const Chart& chart, const Readings& readings = {});
/// For a piano that nothing is known of: equal temperament, on the widest keyboard.
[[nodiscard]] Aims equalAims(Hertz a4);

} // namespace railsback
