#pragma once

#include "core/dsp/fft.h"
#include "core/dsp/spectrum.h"

namespace railsback {

/// By what share of itself a pitch changes in a second: the α of Apolinário and Biscainho.
using ChirpRate = Quantity<struct ChirpRateUnit>;

/// The fan-chirp transform of one frame: the Fourier transform along a warped time, in which all partials of a
/// note that glides at the right rate stand still. At a rate of zero it is the plain Fourier transform.
class FanChirp {
public:
    FanChirp(Hertz rate, std::size_t window, Hertz highest);

    /// A frame holds the window and, on both sides, a margin: the samples into which the warp reaches.
    [[nodiscard]] static std::size_t marginOf(std::size_t window);
    [[nodiscard]] static std::size_t frameSizeOf(std::size_t window) { return window + 2 * marginOf(window); }
    [[nodiscard]] std::size_t frameSize() const { return frameSizeOf(m_window.size()); }

    /// Frequencies are those at the frame's centre, and the floor is the stochastic spectrum estimate.
    [[nodiscard]] Spectrum spectrum(std::span<const float> frame, ChirpRate chirp);
    /// The `count` among 25 evenly spaced rates that gather the frame into the fewest bins, the best first.
    [[nodiscard]] std::vector<ChirpRate> sparsestRates(std::span<const float> frame, std::size_t count);

private:
    void warp(std::span<const float> frame, ChirpRate chirp, std::span<float> warped) const;

    Hertz m_rate;
    Hertz m_highest;
    std::vector<float> m_window;
    RealFft m_coarse;
    RealFft m_fine;
};

} // namespace railsback
