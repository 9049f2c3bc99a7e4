#pragma once

#include "core/dsp/spectrum.h"
#include "core/recognise/sounding_key.h"

namespace railsback {

/// The upper key of an octave, a twelfth or a double octave. Its low partials coincide with partials of the
/// lower key, but its inharmonicity differs, so its higher partials lie beside the lower key's and not on them.
struct HiddenKey {
    StiffString string;
    /// 1 or more means that the key plainly sounds. Fewer than one in a hundred keys that are played alone
    /// reach that.
    double evidence = 0;
};

/// The lower key's string, fitted to those partials in `spectrum` whose numbers are no multiples of `multiple`.
[[nodiscard]] StiffString lowerStringIn(const Spectrum& spectrum, const SoundingKey& lower, int multiple);

/// The likeliest string whose first partial lies near partial `multiple` of `lower`. `upper` is the upper key's
/// stored recording, if it has one.
[[nodiscard]] HiddenKey findHiddenKey(const Spectrum& spectrum, const SoundingKey& lower, int multiple,
                                      const std::optional<ScaleKey>& upper);

/// Whether `upper`, which sounded `before` the lower key was struck, still sounds and has fallen by less than
/// `mostFall`. Empty if its lines give no majority either way.
[[nodiscard]] std::optional<bool> upperKeyRingsOn(const Spectrum& before, const Spectrum& now,
                                                  const SoundingKey& lower, const StiffString& upper,
                                                  Decibels mostFall);

/// The partials of `upper`, as far as they can be told from those of `lower`, each with its uncertainty.
[[nodiscard]] std::vector<Partial> hiddenPartialsIn(const Spectrum& spectrum, const SoundingKey& lower,
                                                    const SoundingKey& upper);

} // namespace railsback
