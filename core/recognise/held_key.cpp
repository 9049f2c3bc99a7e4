#include "core/recognise/held_key.h"

#include "core/base/statistics.h"
#include "core/dsp/peaks.h"
#include "core/recognise/hidden_key.h"

namespace railsback {

namespace {

/// The figures here are empirical, from checks mixed from seven recordings of four pianos.
/// A key that is let go as the next is struck sounds on for this long.
constexpr Seconds damperTime{0.12};
/// A shorter stretch parts no lines, and a longer one is not kept from before the blow.
constexpr Seconds shortestStretch{0.2};
constexpr Seconds longestStretch{0.3};
/// Against the loudest partial of the struck key. A fainter key makes no beat that can be heard.
constexpr Decibels faintestHeldKey{-24};
constexpr Decibels faintestHiddenKey{-22};
/// A held key falls by less than the first figure, and the second for each second; a damped one falls further.
/// The last is for a single line, which is believed less.
constexpr Decibels heldFall{9};
constexpr Decibels heldFallPerSecond{35};
constexpr Decibels lineFallPerSecond{26};
/// No noise makes a line this clear at one of so many places.
constexpr Decibels clearLine{15};
constexpr int lowPartials = 8;
/// A partial is clear of the other key's beyond so many resolutions, and this share of its frequency.
constexpr double lobeWidth = 3;
constexpr double placeDoubt = 0.012;

} // namespace

bool soundsAtEndOf(SoundView sound, const StiffString& string) {
    const Seconds length = std::max(shortestStretch, partingWindow(string.firstPartial) * 2);
    const Spectrum spectrum = powerSpectrum(sound.part(sound.duration() - length), highestLine);
    for (int number = 1; number <= lowPartials && string.partial(number) < spectrum.top(); ++number) {
        const Hertz partial = string.partial(number);
        if (strongestPeakNear(spectrum, partial, spectrum.resolution + partial * placeDoubt, clearLine)) {
            return true;
        }
    }
    return false;
}

bool stillSounds(const BlowSound& sound, const StiffString& held, const StiffString& struck) {
    // The partials of a third lie a quarter of the lower key's pitch apart.
    const Seconds window = std::min(sound.note.duration() - damperTime / 2,
                                    partingWindow(std::min(held.firstPartial, struck.firstPartial) / 4));
    PartialChanges own = changesOf(sound, held, window);
    std::erase_if(own, [&](const PartialChange& each) {
        return struck.distanceToNearestPartial(each.frequency) <
               Hertz{lobeWidth / window.value} + each.frequency * placeDoubt;
    });
    std::vector<Weighed> falls;
    for (const PartialChange& each : own) {
        // If it was struck again too, it has fallen only from then on.
        const double loudest = std::max(each.before, each.after);
        falls.push_back({powerLevel(square(loudest / (each.now + 1e-30))).value, std::sqrt(loudest)});
    }
    if (falls.empty()) {
        return false;
    }
    const Decibels fall{weightedMedian(falls)};
    const Decibels beside =
        loudestOf(own, &PartialChange::now) - loudestOf(changesOf(sound, struck, window), &PartialChange::now);
    return fall < heldFall + heldFallPerSecond * sound.note.duration().value && beside > faintestHeldKey &&
           soundsAtEndOf(sound.note, held);
}

std::optional<bool> isHeldUnder(const BlowSound& sound, const SoundingKey& struck, const StiffString& upper) {
    const PartialChanges changes = changesOf(sound, upper, partingWindow(struck.string.firstPartial));
    if (!soundsAtEndOf(sound.before, upper) ||
        loudestOf(changes, &PartialChange::before) <
            loudestOf(changes, &PartialChange::after) + faintestHiddenKey) {
        return false;
    }
    // Two stretches of one length: the last before the blow, and the newest.
    const Seconds length = std::min(sound.note.duration() - damperTime, longestStretch);
    if (length < shortestStretch) {
        return std::nullopt;
    }
    const auto endOf = [&](SoundView view) {
        return powerSpectrum(view.part(view.duration() - length), highestLine);
    };
    return ringsOnUnder(endOf(sound.before), endOf(sound.note), struck, upper,
                        heldFall + lineFallPerSecond * sound.note.duration().value);
}

} // namespace railsback
