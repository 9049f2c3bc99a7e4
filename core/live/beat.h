#pragma once

#include "core/recognise/hidden_key.h"
#include "core/tuning/coincidence.h"

namespace railsback {

struct Beat {
    /// Positive where the interval is wide.
    Hertz rate;
    Hertz uncertainty;
};

/// `spectrum` holds both keys. Empty where too little of either string stands clear of the other.
[[nodiscard]] std::optional<Beat> measureBeat(const Spectrum& spectrum, const SoundingKey& lower,
                                              const SoundingKey& upper, IntervalType type);

} // namespace railsback
