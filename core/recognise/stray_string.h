#pragma once

#include "core/dsp/peaks.h"
#include "core/measure/measurement.h"

namespace railsback {

/// Empirical, from three pianos with one string 15 to 40 cents out; spoilt_notes_test would show them wrong.
struct StrayStringLimits {
    /// The partials of a unison that holds together give a surer pitch than this.
    Cents leastUncertainty{0.4};
    /// The lines of the strings that agree lie this near to their law.
    Cents together{9};
    /// Another string has at least this share of most partials' power.
    double leastShare = 0.15;
};

/// Measures a unison again without a string that lies far from the others. Some partials take that string in
/// and some do not, which bends their law and spoils B. Empty if there is no such string.
[[nodiscard]] std::optional<Measurement> withoutStrayString(SoundView note, std::span<const Peak> steady,
                                                            const Measurement& measurement,
                                                            const StrayStringLimits& limits = {});

} // namespace railsback
