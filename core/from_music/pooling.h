#pragma once

#include "core/measure/measurement.h"

namespace railsback {

/// Combines one key's measurements from two passages of music. If their pitches disagree, the key has moved in
/// between, and the later measurement is returned alone.
[[nodiscard]] Measurement pooled(const Measurement& earlier, const Measurement& later);

} // namespace railsback
