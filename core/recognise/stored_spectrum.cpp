#include "core/recognise/stored_spectrum.h"

#include "core/measure/measure.h"
#include "core/recognise/string_search.h"

namespace railsback {

std::optional<Measurement> measureStoredSpectrum(std::span<const double> densities, Hertz lowest, Hertz pitch) {
    constexpr Cents reach{90};
    // How long the note was recorded is not known; the bins themselves limit the treble.
    Spectrum spectrum{.binWidth = std::max(Hertz{0.07}, pitch / 2000),
                      .resolution = std::max(Hertz{0.35}, pitch / 1000)};
    const Hertz top = std::min(pitch * (2.2 * highestPartial),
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
        findString(weighPeaks(spectrum), {transposed(pitch, -reach), transposed(pitch, reach)});
    return match ? measurePartials(spectrum, match->string) : std::nullopt;
}

} // namespace railsback
