#pragma once

#include "core/analysis/scale.h"
#include "core/dsp/sound.h"
#include "core/music/stiff_string.h"

#include <array>

namespace railsback {

/// The lower first.
using StringPair = std::array<StiffString, 2>;

/// The strings of two keys that were struck together, if `note` holds two. An upper key whose partials all
/// lie among the lower's, as in an octave or a twelfth, cannot be told from them.
[[nodiscard]] std::optional<StringPair> findTwoStrings(SoundView note, SoundView before);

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
