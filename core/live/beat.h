#pragma once

#include "core/dsp/sound.h"
#include "core/scale/scale.h"

namespace railsback {

struct Beat {
    /// Positive where the interval is wide.
    Hertz rate;
    Hertz uncertainty;
};

struct BeatingPartial {
    StiffString string;
    int number = 1;
    /// Empty for a key that was not recorded.
    std::optional<ScaleKey> recorded;
};

/// Empty where too little of either string stands clear of the other.
[[nodiscard]] std::optional<Beat> measureBeat(SoundView note, const BeatingPartial& lowKey,
                                              const BeatingPartial& highKey);

} // namespace railsback
