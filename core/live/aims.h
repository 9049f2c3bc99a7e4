#pragma once

#include "core/tuning/chart.h"

#include <map>

namespace railsback {

/// Each key's first partial as it was last read while tuning.
using Readings = std::map<Key, Hertz>;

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

[[nodiscard]] Aims aimsOf(const Scale& scale, const Chart& chart, const Readings& readings = {});
/// For a piano that nothing is known of: equal temperament, on the widest keyboard.
[[nodiscard]] Aims equalAims(Hertz a4);

/// How far a key may be left from its target: the tolerances of the Piano Technicians Guild's exam.
[[nodiscard]] Cents toleranceOf(Key key);
/// The RMS distance of the readings from their aims; empty if there are none.
[[nodiscard]] std::optional<Cents> missOf(const Chart& chart, const Readings& readings);
/// The keys that were left beyond their tolerance, the worst first.
[[nodiscard]] std::vector<Key> keysToRevisit(const Chart& chart, const Readings& readings);

} // namespace railsback
