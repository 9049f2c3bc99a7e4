#pragma once

#include "core/recognise/key_chooser.h"
#include "core/tuning/chart.h"

namespace railsback {

/// The uncertainty of a live reading. Empirical: on recorded pianos, below the top octaves, the live display
/// and the measurement of a recording agree to about this.
inline constexpr Cents readingUncertainty{0.7};

/// `readings` are those of the pass under way.
[[nodiscard]] Aims aimsOf(const Scale& scale, const Chart& chart, const Readings& readings = {});
/// Aims for a piano of which nothing is known: equal temperament, on the widest keyboard.
[[nodiscard]] Aims equalAims(Hertz a4);

} // namespace railsback
