#pragma once

#include "core/recognise/hidden_key.h"
#include "core/tuning/coincidence.h"

namespace railsback {

struct Beat {
    /// Positive where the interval is wide.
    Hertz rate;
    Hertz uncertainty;
};

/// The beat of the two keys at the coinciding partials of `type`. Both keys sound in `spectrum`. Empty if
/// either has no partial that can be measured apart from the other key's.
[[nodiscard]] std::optional<Beat> measureBeat(const Spectrum& spectrum, const SoundingKey& lower,
                                              const SoundingKey& upper, IntervalType type);

} // namespace railsback
