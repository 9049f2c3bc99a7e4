#pragma once

#include "core/dsp/fft.h"
#include "core/theory/units.h"

namespace railsback {

/// Measures short frames of a sound in the bands in which a hammer's blow is looked for.
class BlowBands {
public:
    /// The frames are `frameLength` samples long.
    BlowBands(Hertz rate, std::size_t frameLength);

    [[nodiscard]] std::size_t frameLength() const { return m_window.size(); }
    [[nodiscard]] std::size_t count() const { return m_edges.size() - 1; }
    /// Fills `powers` with that of each band. A full-scale sine has about 1.
    void measure(std::span<const float> frame, std::span<float> powers);

private:
    std::vector<float> m_window;
    RealFft m_fft;
    /// The first bin of each band, and the end of the last.
    std::vector<std::size_t> m_edges;
    std::vector<float> m_binPowers;
};

} // namespace railsback
