#include "core/recognise/unsteady_notes.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/recognise/blow_bands.h"
#include "core/theory/key.h"

#include <numeric>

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

constexpr std::size_t partialsFollowed = 7;
constexpr Decibels clearEnough{20};
/// A partial is looked for within this share of its frequency.
constexpr double reachOfFrequency = 0.025;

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

/// The lines of each loud partial during a part of a note. Empty where they are not clear.
using PartialLines = std::vector<std::optional<Cluster>>;

std::vector<PartialLines> linesInSegmentsOf(SoundView note, const Measurement& measurement, int segments) {
    const Seconds length = note.duration() / segments;
    std::vector<PartialLines> all;
    for (int i = 0; i < segments; ++i) {
        const Spectrum spectrum = powerSpectrum(note.part(length * i, length), measurement.bandwidth());
        PartialLines& lines = all.emplace_back();
        for (const Partial& partial : measurement.loudest(partialsFollowed)) {
            const Hertz reach =
                std::max(std::min(partial.frequency * reachOfFrequency, measurement.firstPartial / 3),
                         spectrum.resolution * 3);
            lines.push_back(strongestPeakNear(spectrum, partial.frequency, reach, clearEnough)
                                ? std::optional(clusterAround(spectrum, partial.frequency, reach))
                                : std::nullopt);
        }
    }
    return all;
}

/// The change of pitch of each partial that is clear in both segments.
std::vector<Cents> shiftsBetween(const PartialLines& first, const PartialLines& later) {
    std::vector<Cents> shifts;
    for (std::size_t i = 0; i < first.size(); ++i) {
        if (const auto [from, to] = std::pair(first[i], later[i]); from && to) {
            shifts.push_back(interval(from->centroid, to->centroid));
        }
    }
    return shifts;
}

/// How far a partial's lines usually lie from their centre. That centre wanders as far while the strings of the
/// unison beat, or die one after the other.
Cents unisonSpreadIn(const std::vector<PartialLines>& segments) {
    std::vector<Cents> spreads;
    for (const PartialLines& lines : segments) {
        for (const std::optional<Cluster>& cluster : lines) {
            if (cluster) {
                spreads.push_back(interval(cluster->centroid, cluster->centroid + cluster->spread));
            }
        }
    }
    return spreads.empty() ? Cents{} : median(spreads);
}

/// Whether the pitch falls as the tension of a hard blow does: by a little, and fastest at first. A hand on the
/// lever begins later, or goes further.
bool onlySettles(SoundView note, const Measurement& measurement, const PinLimits& limits) {
    if (midiPosition(measurement.firstPartial) > keys::C4.midi) {
        return false;
    }
    const std::vector<PartialLines> segments = linesInSegmentsOf(note, measurement, 9);
    std::vector<Cents> falls;
    for (std::size_t i = 1; i < segments.size(); ++i) {
        const std::vector<Cents> shifts = shiftsBetween(segments[i - 1], segments[i]);
        falls.push_back(shifts.size() < 3 ? Cents{} : -median(shifts));
    }
    return std::reduce(falls.begin(), falls.end()) < limits.mostSettling &&
           std::ranges::max(falls) < falls.front() + limits.leastPull / 2;
}

} // namespace

std::optional<Seconds> secondBlowIn(SoundView note, const SecondBlowLimits& limits) {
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
    const double rise = powerOf(limits.rise);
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
        if (risen > limits.shareOfBands * bands) {
            return bandFrame / 2 * static_cast<double>(frame);
        }
    }
    return std::nullopt;
}

std::optional<Cents> pinMovementIn(SoundView note, const Measurement& measurement, const PinLimits& limits) {
    const std::vector<PartialLines> thirds = linesInSegmentsOf(note, measurement, 3);
    const Cents spread = unisonSpreadIn(thirds);
    for (const PartialLines& later : {thirds[2], thirds[1]}) {
        const std::vector<Cents> shifts = shiftsBetween(thirds[0], later);
        if (shifts.empty()) {
            continue;
        }
        // Turning a tuning pin moves all partials alike; a beat moves each differently. A fifth may differ.
        const Cents rise = quantile(shifts, 0.2);
        const Cents fall = -quantile(shifts, 0.8);
        const Cents moved = std::max(rise, fall);
        if (moved <=
            (shifts.size() < 3 ? limits.pullOfFewPartials + spread : std::max(limits.leastPull, spread))) {
            continue;
        }
        return fall > rise && onlySettles(note, measurement, limits) ? std::nullopt : std::optional(moved);
    }
    return std::nullopt;
}

} // namespace railsback
