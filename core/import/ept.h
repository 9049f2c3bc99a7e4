#pragma once

#include "core/import/foreign_piano.h"

namespace railsback {

/// Entropy Piano Tuner's .ept file. Its stored B is coarse and sometimes far off, so each key is measured
/// again from its stored spectrum.
[[nodiscard]] Result<ForeignPiano> parseEpt(const QString& xml);

/// A key from the figures that its .ept and CSV files share; 0 stands for unknown in all of them.
[[nodiscard]] ForeignKey eptKey(Key key, double recorded, double inharmonicity, double computed, double tuned);

} // namespace railsback
