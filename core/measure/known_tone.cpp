#include "core/measure/known_tone.h"

#include "core/dsp/peaks.h"

namespace railsback {

std::optional<Cents> readKnownTone(SoundView sound, Hertz known) {
    const auto read = [known](SoundView part) -> std::optional<Cents> {
        const Spectrum spectrum = powerSpectrum(part, known * 2);
        const auto peak =
            strongestPeakNear(spectrum, known, transposed(known, Cents{30}) - known, Decibels{35});
        return peak ? std::optional(interval(
                          known, clusterAround(spectrum, peak->frequency, spectrum.resolution * 5).centroid))
                    : std::nullopt;
    };
    const Seconds half = sound.duration() / 2;
    const std::optional<Cents> first = read(sound.part(Seconds{0}, half));
    const std::optional<Cents> second = read(sound.part(half));
    return first && second && abs(*first - *second) < Cents{0.1} ? read(sound) : std::nullopt;
}

} // namespace railsback
