#pragma once

#include "core/recognise/key_chooser.h"
#include "core/tuning/chart.h"

namespace railsback {

/// Empirical: on recorded pianos the live display and the analyser agree to about this, below the top octaves.
inline constexpr Cents readingDoubt{0.7};

/// `readings` are those of the pass under way.
[[nodiscard]] Aims aimsOf(const Scale& scale, const Chart& chart, const Readings& readings = {});
/// For a piano that nothing is known of: equal temperament, on the widest keyboard.
[[nodiscard]] Aims equalAims(Hertz a4);

} // namespace railsback
