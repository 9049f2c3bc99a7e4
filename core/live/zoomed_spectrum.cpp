#include "core/live/zoomed_spectrum.h"

#include "core/dsp/fft.h"
#include "core/dsp/spectrum.h"

namespace railsback {

namespace {

/// The axis is linear within about this distance of the target, and logarithmic beyond it.
constexpr Cents linearWithin{8};
/// The sound is zero-padded to this many times its length, so that a line is drawn from many bins.
constexpr std::size_t padding = 2;

} // namespace

double ZoomedSpectrum::positionOf(Cents offset) {
    return std::asinh(offset / linearWithin) / std::asinh(reach / linearWithin);
}

Cents ZoomedSpectrum::offsetAt(double position) {
    return linearWithin * std::sinh(position * std::asinh(reach / linearWithin));
}

ZoomedSpectrum zoomAround(Hertz target, SoundView note) {
    const std::vector<float> window = hannWindow(note.samples.size());
    RealFft fft(RealFft::sizeFor(padding * window.size()));
    std::ranges::transform(note.samples, window, fft.input().begin(), std::multiplies{});
    const Spectrum spectrum =
        spectrumOf(fft, note.rate, window.size(), transposed(target, ZoomedSpectrum::reach * 1.1));

    const auto binAt = [&](double point) {
        const Cents offset = ZoomedSpectrum::offsetAt(2 * point / (ZoomedSpectrum::points - 1) - 1);
        return std::min(transposed(target, offset) / spectrum.binWidth, spectrum.size() - 2.0);
    };
    ZoomedSpectrum zoom;
    for (int point = 0; point < ZoomedSpectrum::points; ++point) {
        // In the middle of the axis a point is interpolated between two bins. At the ends it is the highest of
        // the several bins that it covers.
        const double middle = binAt(point);
        const auto below = static_cast<std::size_t>(middle);
        double power = std::lerp(spectrum.power[below], spectrum.power[below + 1], middle - std::floor(middle));
        for (auto bin = static_cast<int>(std::ceil(binAt(point - 0.5))); bin < binAt(point + 0.5); ++bin) {
            power = std::max<double>(power, spectrum.power[bin]);
        }
        zoom.levels.at(point) = powerLevel(power);
    }
    const Decibels highest = std::ranges::max(zoom.levels);
    for (Decibels& level : zoom.levels) {
        level -= highest;
    }
    return zoom;
}

} // namespace railsback
