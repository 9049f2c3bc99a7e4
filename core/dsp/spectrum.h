#pragma once

#include "core/dsp/sound.h"

#include <vector>

namespace railsback {

class RealFft;

struct Spectrum {
    /// A full-scale sine peaks at 1.
    std::vector<float> power;
    /// The median power around each bin: the noise that a partial has to stand out from.
    std::vector<float> floor;
    Hertz binWidth;
    /// One over the window's length. A steady line is four of these wide at its foot.
    Hertz resolution;

    [[nodiscard]] int size() const { return static_cast<int>(power.size()); }
    [[nodiscard]] Hertz top() const { return binWidth * (size() - 1); }
    /// The nearest bin that exists.
    [[nodiscard]] int binAt(Hertz frequency) const;
};

[[nodiscard]] std::vector<float> hannWindow(std::size_t length);

/// Twice as wide a line as Hann's, but its side lobes are 92 dB down.
[[nodiscard]] std::vector<float> blackmanHarrisWindow(std::size_t length);

/// The window that a sound is multiplied by before its transform.
enum class Taper { Hann, BlackmanHarris };

/// The spectrum of the whole sound, as far as `highest`.
[[nodiscard]] Spectrum powerSpectrum(SoundView sound, Hertz highest, Taper taper = Taper::Hann);
/// The same with `floor` left empty, which is faster.
[[nodiscard]] Spectrum spectrumWithoutFloor(SoundView sound, Hertz highest, Taper taper = Taper::Hann);

/// Transforms the `length` windowed samples that `fft` holds, and leaves `floor` empty.
[[nodiscard]] Spectrum spectrumOf(RealFft& fft, Hertz rate, std::size_t length, Hertz highest);

/// Fills in `floor` from `power`.
void estimateFloor(Spectrum& spectrum);
/// The same after Laurenti, De Poli and Montagner: a harmonic mean of magnitudes, to which peaks add little.
void estimateStochasticFloor(Spectrum& spectrum);

} // namespace railsback
