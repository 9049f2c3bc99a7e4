#include "core/recognise/blow_bands.h"

#include "core/dsp/sample_loops.h"
#include "core/dsp/spectrum.h"
#include "core/recognise/recognition.h"

#include <numeric>

namespace railsback {

namespace {

/// The bands are about two semitones wide, and hold at least a few bins.
constexpr Hertz lowestBandEdge{80};
constexpr Hertz narrowestBand{90};
constexpr double bandWidthPerHertz = 0.12;

} // namespace

BlowBands::BlowBands(Hertz rate, std::size_t frameLength)
    : m_window(hannWindow(frameLength)), m_fft(RealFft::sizeFor(frameLength)) {
    for (float& value : m_window) {
        value *= 4 / static_cast<float>(frameLength);
    }
    for (Hertz edge = lowestBandEdge; edge < std::min(highestLine, usableBandOf(rate));
         edge += std::max(narrowestBand, edge * bandWidthPerHertz)) {
        m_edges.push_back(static_cast<std::size_t>(edge / rate * static_cast<double>(m_fft.input().size())));
    }
    m_binPowers.resize(m_edges.back());
}

void BlowBands::measure(std::span<const float> frame, std::span<float> powers) {
    applyWindow(frame, m_window, m_fft.input());
    m_fft.transformToPowers(m_binPowers);
    for (std::size_t band = 0; band < count(); ++band) {
        powers[band] = std::reduce(m_binPowers.data() + m_edges[band], m_binPowers.data() + m_edges[band + 1]);
    }
}

} // namespace railsback
