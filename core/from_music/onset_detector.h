#pragma once

#include "core/dsp/fft.h"
#include "core/dsp/sample_history.h"

#include <array>
#include <deque>

namespace railsback {

/// Empirical; performance_test varies them.
struct OnsetLimits {
    /// Rises this far below the loudest recent line count for little, whatever the recording's gain.
    float faintestShare = 0.003F;
    /// The flux of noise and of beating strings stays below this multiple of its recent mean, or below this
    /// value.
    float leastFluxRatio = 1.5F;
    float leastFlux = 1.5F;
};

/// Finds where notes begin in music, from the spectral flux: the sum of all rises in a short spectrum. Unlike
/// a rise in loudness, that shows a soft note over ringing ones.
class OnsetDetector {
public:
    explicit OnsetDetector(Hertz rate, const OnsetLimits& limits = {});

    /// The onsets in what `history` has gained since the last call, as positions in it.
    [[nodiscard]] std::vector<std::int64_t> advance(const SampleHistory& history);

private:
    [[nodiscard]] float fluxOf(std::span<const float> frame);
    [[nodiscard]] bool peaksJustNow() const;

    OnsetLimits m_limits;
    std::int64_t m_hop;
    std::vector<float> m_window;
    RealFft m_fft;
    /// Magnitudes of the last frames, the oldest first.
    std::array<std::vector<float>, 3> m_magnitudes;
    float m_loudest = 0;
    std::deque<float> m_flux;
    std::int64_t m_frameEnd;
};

} // namespace railsback
