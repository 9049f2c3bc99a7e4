#pragma once

#include "core/theory/units.h"

#include <optional>
#include <vector>

namespace railsback {

/// The changes to an entropy method that Hinrichsen (2012) lists as open questions.
struct EntropyVariant {
    /// Weigh by the loudness of his eq. 10, not by the A-weighted level.
    bool loudness = false;
    /// Blur the spectrum by the just noticeable difference of his eq. 11.
    bool smoothing = false;
    /// Empty for the method's own way: the guarded one anneals, and the paper's has zero temperature.
    std::optional<bool> annealing;

    friend bool operator==(const EntropyVariant&, const EntropyVariant&) = default;
};

/// A recording does not tell its sound pressure, so each key's loudest line is taken to have this level.
inline constexpr Decibels loudestLevel{60};

/// All keys' spectra added up, in bins of one cent.
struct SummedSpectrum {
    Hertz lowest;
    std::vector<double> bins;
};

} // namespace railsback
