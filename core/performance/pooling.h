#pragma once

#include "core/measure/measurement.h"

namespace railsback {

/// One key's measurements from two stretches of music, taken together. If their pitches disagree, the key has
/// moved in between, and the later one stands alone.
[[nodiscard]] Measurement pooled(const Measurement& earlier, const Measurement& later);

} // namespace railsback
