#pragma once

#include "core/dsp/spectrum.h"
#include "core/recognise/sounding_key.h"

namespace railsback {

/// The upper key of an octave, a twelfth or a double octave. It adds no partial of its own to the low ones, but
/// its stiffness differs, so its higher partials lie beside the lower key's and not on them.
struct HiddenKey {
    StiffString string;
    /// It is plainly there from 1 up. Fewer than one single key in a hundred reaches that.
    double evidence = 0;
};

/// The lower key's string, fitted to those partials in `spectrum` whose numbers are no multiples of `multiple`.
[[nodiscard]] StiffString lowerStringIn(const Spectrum& spectrum, const SoundingKey& lower, int multiple);

/// The likeliest string near partial `multiple` of `lower`. `upper` is that key's stored take, if it has one.
[[nodiscard]] HiddenKey findHiddenKey(const Spectrum& spectrum, const SoundingKey& lower, int multiple,
                                      const std::optional<ScaleKey>& upper);

/// Whether `upper`, which sounded `before` the lower key was struck, goes on and has fallen by less than
/// `mostFall`. Empty where none of its lines can tell.
[[nodiscard]] std::optional<bool> ringsOnUnder(const Spectrum& before, const Spectrum& now,
                                               const SoundingKey& lower, const StiffString& upper,
                                               Decibels mostFall);

/// The partials of `upper` as far as they can be told from those of `lower`, each with its uncertainty.
[[nodiscard]] std::vector<Partial> hiddenPartialsIn(const Spectrum& spectrum, const SoundingKey& lower,
                                                    const SoundingKey& upper);

} // namespace railsback
