#pragma once

#include "core/dsp/sound.h"
#include "core/scale/scale.h"

namespace railsback {

/// A steady tone with the key's own lowest partials, so that none of them beats against a string that is at
/// `target`. Without `strings` it is a plain sine.
[[nodiscard]] Sound referenceTone(Hertz target, const ScaleKey* strings, Seconds length);

} // namespace railsback
