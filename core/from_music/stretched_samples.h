#pragma once

#include "core/scale/instrument_kind.h"

namespace railsback {

/// Whether B rises in steps from middle C up, as where an electronic piano plays one recording for several
/// keys. On real strings it rises by some per cent at nearly every key.
[[nodiscard]] bool hasStretchedSamples(const Measurements& measurements);

} // namespace railsback
