#pragma once

#include "core/dsp/spectrum.h"
#include "core/measure/measurement.h"

namespace railsback {

/// How much of a note is measured: 4 s at A0, falling to 0.4 s at C8.
[[nodiscard]] Seconds measuringTime(Hertz pitch);

/// How far up a spectrum must reach to hold the partials of even the stiffest string of that pitch.
[[nodiscard]] Hertz bandOfAllPartials(Hertz pitch);

/// The spectrum in which a note is measured. `note` begins at the blow.
[[nodiscard]] Spectrum measuringSpectrum(SoundView note, Hertz pitch);

/// Finds the partials near those of `guess`, except those `leftOut`, and fits f1 and B to them. Empty if none
/// clears the noise.
[[nodiscard]] std::optional<Measurement> measurePartials(const Spectrum& spectrum, StiffString guess,
                                                         const PartialSet& leftOut = {});

} // namespace railsback
