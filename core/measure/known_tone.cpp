#include "core/measure/known_tone.h"

#include "core/dsp/peaks.h"

namespace railsback {

namespace {

/// Far more than any sound card's clock is off.
constexpr Cents toneWithin{30};
/// With this clearance a steady tone reads the same within the second figure.
constexpr Decibels clearTone{35};
constexpr Cents steadyWithin{0.1};

} // namespace

std::optional<Cents> readKnownTone(SoundView sound, Hertz known) {
    const auto read = [known](SoundView part) -> std::optional<Cents> {
        const Spectrum spectrum = powerSpectrum(part, known * 2);
        const auto peak = strongestPeakNear(spectrum, known, transposed(known, toneWithin) - known, clearTone);
        return peak ? std::optional(interval(
                          known, clusterAround(spectrum, peak->frequency, spectrum.resolution * 5).centroid))
                    : std::nullopt;
    };
    const Seconds half = sound.duration() / 2;
    const std::optional<Cents> first = read(sound.part(Seconds{0}, half));
    const std::optional<Cents> second = read(sound.part(half));
    return first && second && abs(*first - *second) < steadyWithin ? read(sound) : std::nullopt;
}

} // namespace railsback
