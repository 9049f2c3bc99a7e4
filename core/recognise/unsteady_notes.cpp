#include "core/recognise/unsteady_notes.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/recognise/blow_bands.h"
#include "core/theory/key.h"

namespace railsback {

namespace {

/// Longer than a period of A0, so that a low note does not seem to pulse. Frames overlap by half.
constexpr Seconds bandFrame{0.046};
/// A second blow is looked for only in the bands that came within `filledWithin` of the loudest during the
/// first `attackFrames`.
constexpr std::size_t attackFrames = 4;
constexpr Decibels filledWithin{50};
/// No piano action repeats a note in fewer frames.
constexpr std::size_t framesToRepeat = 9;
/// What lies this far under the loudest band is the room, or a damper.
constexpr Decibels roomBelow{-60};
/// Two frames after a blow, a band has lost no more than this. After a click it has lost more.
constexpr Decibels mostLoss{3};
/// A blow raises most bands at once, where a beat raises a few. Empirical: in 483 single notes of five
/// instruments this share of the bands never rose by 1 dB. With a second blow as strong as the first it rose by
/// 3 dB or more, and with one half as strong by this much in 19 cases of 20.
constexpr double shareOfBands = 0.65;
constexpr Decibels riseOfABlow{1.5};

/// The note is measured in this many segments, and each later one is compared with the first.
constexpr int segments = 3;
constexpr std::size_t partialsFollowed = 7;
constexpr Decibels clearEnough{20};
/// A partial is looked for within this share of its frequency, and of the distance to the next.
constexpr double reachOfFrequency = 0.025;
constexpr double reachOfSpacing = 0.3;
/// Empirical: on four pianos, three quarters of a note's partials move together by at most 1.1 cents up to C5,
/// and by 3.2 cents above it, where unisons beat fast.
constexpr Cents pullInTheMiddle{2};
constexpr Cents pullInTheTreble{5};
constexpr double shareThatMayDiffer = 0.2;
/// With only one or two partials a beat cannot be told from a pull, so only a large pull counts.
constexpr Cents pullOfFewPartials{15};

/// For each frame, each band's power.
std::vector<std::vector<float>> bandPowersOf(SoundView note) {
    BlowBands bands(note.rate, static_cast<std::size_t>(bandFrame.value * note.rate.value));
    const std::size_t length = bands.frameLength();
    std::vector<std::vector<float>> frames;
    for (std::size_t start = 0; start + length <= note.samples.size(); start += length / 2) {
        bands.measure(note.samples.subspan(start, length), frames.emplace_back(bands.count()));
    }
    return frames;
}

/// The change of pitch of each partial that is clear in both spectra.
std::vector<Cents> shiftsBetween(const Spectrum& first, const Spectrum& later,
                                 std::span<const Partial> partials, Hertz spacing) {
    std::vector<Cents> shifts;
    for (const Partial& partial : partials) {
        const Hertz reach = std::max(std::min(partial.frequency * reachOfFrequency, spacing * reachOfSpacing),
                                     first.resolution * 3);
        if (strongestPeakNear(first, partial.frequency, reach, clearEnough) &&
            strongestPeakNear(later, partial.frequency, reach, clearEnough)) {
            shifts.push_back(interval(clusterAround(first, partial.frequency, reach).centroid,
                                      clusterAround(later, partial.frequency, reach).centroid));
        }
    }
    return shifts;
}

} // namespace

std::optional<Seconds> secondBlowIn(SoundView note) {
    const std::vector<std::vector<float>> frames = bandPowersOf(note);
    if (frames.size() < framesToRepeat) {
        return std::nullopt;
    }
    const auto highest = [&](std::size_t band, std::size_t from, std::size_t count) {
        double power = 0;
        for (std::size_t frame = from; frame < from + count; ++frame) {
            power = std::max<double>(power, frames[frame][band]);
        }
        return power;
    };
    std::vector<double> attack;
    for (std::size_t band = 0; band < frames.front().size(); ++band) {
        attack.push_back(highest(band, 0, attackFrames));
    }
    const double filled = std::ranges::max(attack) / powerOf(filledWithin);
    const double masked = std::ranges::max(attack) * powerOf(roomBelow);
    const double loss = powerOf(mostLoss);
    const double rise = powerOf(riseOfABlow);
    for (std::size_t frame = framesToRepeat; frame + 5 <= frames.size(); ++frame) {
        int risen = 0;
        int bands = 0;
        for (std::size_t band = 0; band < attack.size(); ++band) {
            if (attack[band] >= filled) {
                const double before = std::max(highest(band, frame - 3, 2), masked);
                const double after = std::min(highest(band, frame + 1, 2), highest(band, frame + 3, 2) * loss);
                risen += after > before * rise ? 1 : 0;
                ++bands;
            }
        }
        if (risen > shareOfBands * bands) {
            return bandFrame / 2 * static_cast<double>(frame);
        }
    }
    return std::nullopt;
}

std::optional<Cents> pinMovementIn(SoundView note, const Measurement& measurement) {
    const std::vector<Partial> loudest = measurement.loudest(partialsFollowed);
    const Hertz top = measurement.bandwidth();
    const Seconds segment = note.duration() / segments;
    const Spectrum first = powerSpectrum(note.part({}, segment), top);
    const double treble = ramp(midiPosition(measurement.firstPartial), (keys::C6 - 12).midi, keys::C6.midi);
    for (int i = segments - 1; i > 0; --i) {
        const std::vector<Cents> shifts = shiftsBetween(
            first, powerSpectrum(note.part(segment * i, segment), top), loudest, measurement.firstPartial);
        if (shifts.empty()) {
            continue;
        }
        // Turning a tuning pin moves all partials alike; a beat moves each differently.
        const Cents shared =
            std::max(quantile(shifts, shareThatMayDiffer), -quantile(shifts, 1 - shareThatMayDiffer));
        if (shared > (shifts.size() < 3 ? pullOfFewPartials
                                        : pullInTheMiddle + (pullInTheTreble - pullInTheMiddle) * treble)) {
            return shared;
        }
    }
    return std::nullopt;
}

} // namespace railsback
