#include "core/recognise/stored_spectrum.h"

#include "core/measure/measure.h"
#include "core/recognise/string_search.h"

namespace railsback {

namespace {

/// The pitch that another program names is right to within a key.
constexpr Cents storedPitchWithin{90};
/// How long the note was recorded is not known, so three seconds are assumed. In the treble the stored bins, a
/// cent wide, are coarser than that.
constexpr Hertz assumedResolution{0.35};
constexpr double resolutionPerHertz = 1e-3;
constexpr Hertz finestBin{0.07};

} // namespace

std::optional<Measurement> measureStoredSpectrum(std::span<const double> densities, Hertz lowest, Hertz pitch) {
    Spectrum spectrum{.binWidth = std::max(finestBin, pitch * resolutionPerHertz / 2),
                      .resolution = std::max(assumedResolution, pitch * resolutionPerHertz)};
    const Hertz top = std::min(bandOfAllPartials(pitch),
                               transposed(lowest, Cents{static_cast<double>(densities.size()) - 2}));
    if (top < pitch) {
        return std::nullopt;
    }
    spectrum.power.resize(static_cast<std::size_t>(top / spectrum.binWidth));
    const double loudest = std::ranges::max(densities);
    for (int bin = spectrum.binAt(lowest) + 1; bin < spectrum.size() && loudest > 0; ++bin) {
        const double position = interval(lowest, spectrum.binWidth * bin).value;
        const auto below = static_cast<std::size_t>(position);
        spectrum.power[bin] = static_cast<float>(
            std::lerp(densities[below], densities[below + 1], position - std::floor(position)) / loudest);
    }
    estimateFloor(spectrum);
    const std::optional<StringMatch> match =
        findString(weighPeaks(spectrum), PitchRange::around(pitch, storedPitchWithin));
    return match ? measurePartials(spectrum, match->string) : std::nullopt;
}

} // namespace railsback
