#include "core/recognise/held_key.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/recognise/hidden_key.h"

namespace railsback {

namespace {

// The constants here are empirical, from check intervals mixed from seven recordings of four pianos.

/// A key that is let go as the next is struck sounds on for this long.
constexpr Seconds damperTime{0.12};
/// A shorter segment resolves no lines.
constexpr Seconds shortestHeldSegment{0.2};
/// The length up to which the segments before and after the blow are compared.
constexpr Seconds longestHeldSegment{0.3};
/// Relative to the loudest partial of the struck key. A fainter key makes no audible beat.
constexpr Decibels faintestHeldKey{-24};
constexpr Decibels faintestHiddenKey{-22};
/// A held key falls by less than `heldFall` plus `heldFallPerSecond` for each second. A damped key falls
/// further.
constexpr Decibels heldFall{9};
constexpr Decibels heldFallPerSecond{35};
/// The stricter rate for a key that is judged line by line, since a single line is less reliable.
constexpr Decibels lineFallPerSecond{26};
/// Noise does not rise this far above its floor at any of the few partials that are looked at.
constexpr Decibels clearLine{15};
constexpr int lowPartials = 8;
/// A partial is resolved from the other key's if their distance exceeds `lobeWidth` resolutions plus
/// `frequencyTolerance` of its frequency.
constexpr double lobeWidth = 3;
constexpr double frequencyTolerance = 0.012;

Seconds windowFor(const BlowSound& sound, const StiffString& one, const StiffString& other) {
    // The partials of a third lie a quarter of the lower key's pitch apart.
    return std::min(sound.note.duration() - damperTime / 2,
                    partingWindow(std::min(one.firstPartial, other.firstPartial) / 4));
}

/// The changes of those of the string's partials that are resolved from the other's.
PartialChanges ownChangesOf(const BlowSound& sound, const StiffString& string, const StiffString& other) {
    const Seconds window = windowFor(sound, string, other);
    PartialChanges own = changesOf(sound, string, window);
    std::erase_if(own, [&](const PartialChange& each) {
        return other.distanceToNearestPartial(each.frequency) <
               Hertz{lobeWidth / window.value} + each.frequency * frequencyTolerance;
    });
    return own;
}

} // namespace

bool soundsAtEndOf(SoundView sound, const StiffString& string) {
    const Seconds length = std::max(shortestHeldSegment, partingWindow(string.firstPartial) * 2);
    const Spectrum spectrum = powerSpectrum(sound.part(sound.duration() - length), highestLine);
    for (int number = 1; number <= lowPartials && string.partial(number) < spectrum.top(); ++number) {
        const Hertz partial = string.partial(number);
        if (strongestPeakNear(spectrum, partial, spectrum.resolution + partial * frequencyTolerance,
                              clearLine)) {
            return true;
        }
    }
    return false;
}

bool beganAtTheBlow(const BlowSound& sound, const StiffString& string, const StiffString& other) {
    double fresh = 0;
    double all = 0;
    for (const PartialChange& each : ownChangesOf(sound, string, other)) {
        fresh += each.fresh * each.after;
        all += std::max(each.after, each.now) * each.after;
    }
    return 2 * fresh >= all;
}

bool stillSounds(const BlowSound& sound, const StiffString& held, const StiffString& struck) {
    const PartialChanges own = ownChangesOf(sound, held, struck);
    std::vector<Weighed> falls;
    for (const PartialChange& each : own) {
        // If the held key was struck again too, its fall is measured from the new blow.
        const double loudest = std::max(each.before, each.after);
        falls.push_back({powerLevel(square(loudest / (each.now + 1e-30))).value, std::sqrt(loudest)});
    }
    if (falls.empty()) {
        return false;
    }
    const Decibels fall{weightedMedian(falls)};
    const Decibels relativeLevel =
        loudestOf(own, &PartialChange::now) -
        loudestOf(changesOf(sound, struck, windowFor(sound, held, struck)), &PartialChange::now);
    return fall < heldFall + heldFallPerSecond * sound.note.duration().value &&
           relativeLevel > faintestHeldKey && soundsAtEndOf(sound.note, held);
}

std::optional<bool> hiddenKeyStillSounds(const BlowSound& sound, const SoundingKey& struck,
                                         const StiffString& upper) {
    const PartialChanges changes = changesOf(sound, upper, partingWindow(struck.string.firstPartial));
    if (!soundsAtEndOf(sound.before, upper) ||
        loudestOf(changes, &PartialChange::before) <
            loudestOf(changes, &PartialChange::after) + faintestHiddenKey) {
        return false;
    }
    // Two segments of the same length: the last before the blow, and the newest.
    const Seconds length = std::min(sound.note.duration() - damperTime, longestHeldSegment);
    if (length < shortestHeldSegment) {
        return std::nullopt;
    }
    const auto endOf = [&](SoundView view) {
        return powerSpectrum(view.part(view.duration() - length), highestLine);
    };
    return upperKeyRingsOn(endOf(sound.before), endOf(sound.note), struck, upper,
                           heldFall + lineFallPerSecond * sound.note.duration().value);
}

} // namespace railsback
