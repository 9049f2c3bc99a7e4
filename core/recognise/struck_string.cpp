#include "core/recognise/struck_string.h"

#include "core/base/statistics.h"
#include "core/recognise/hearing.h"

namespace railsback {

namespace {

/// A0 on a piano that is two semitones flat.
constexpr Hertz lowestString{24.5};

// The constants from here on are empirical, from repeated blows and check intervals mixed from seven recordings
// of four pianos.

/// Below this pitch a note has enough partials to confirm a blow of which the detector was not certain.
constexpr Hertz manyPartialsBelow{450};
/// The peaks are taken from this much of the note's start, or for a bass note from all that has sounded.
constexpr Seconds glanceTime{0.3};
/// A string still sounds if its score is this share of the peaks' total weight.
constexpr double leastShareStillSounding = 0.45;
/// A treble string needs only this score, whatever the total.
constexpr double leastTrebleWeight = 0.25;
/// Thresholds for freshShareOf(). Below this one, a string was not touched.
constexpr double untouchedShare = 0.15;
/// Below this, it may only be beating.
constexpr double ringingShare = 0.3;
/// Above this, it was struck.
constexpr double struckShare = 0.55;
/// Above this, it was silent before the blow.
constexpr double silentShare = 0.95;
/// Relative to the loudest partial of the other string. Anything fainter is a thump, or rings in sympathy.
constexpr Decibels faintestNewKey{-12};
constexpr Decibels faintestBassKey{-24};
constexpr Decibels loudestTrebleThump{-3};
/// If a key above was struck, the new sound in the shared partials exceeds that in the partials beside them by
/// this much.
constexpr Decibels leastRenewal{10};
/// One string is preferred to another if its score is higher by this factor.
constexpr double clearlyBetter = 1.3;
constexpr double somewhatBetter = 1.15;
/// A key below the one that was heard must explain this share of all the peaks' weight.
constexpr double leastShareBelow = 0.15;
/// It must also explain this share of the peaks that the other strings leave unexplained.
constexpr double leastShareOfRest = 0.5;
/// It must show this many partials: in the bass, below `manyPartialsBelow`, and above that.
constexpr int partialsOfABassKey = 6;
constexpr int partialsOfAMiddleKey = 4;
constexpr int partialsOfAHighKey = 2;
/// The demodulator cannot separate a line from a partial within `windowWidth` plus `windowPerFrequency` of its
/// frequency. That reach is limited to `windowPerSpacing` of the distance between two partials.
constexpr Hertz windowWidth{20};
constexpr double windowPerFrequency = 0.025;
constexpr double windowPerSpacing = 0.2;

/// Whether the demodulator cannot separate a line at `frequency` from one of the string's partials.
bool liesOn(const StiffString& string, Hertz frequency) {
    return string.distanceToNearestPartial(frequency) <
           std::min(string.firstPartial * windowPerSpacing, windowWidth + frequency * windowPerFrequency);
}

PartialChanges without(PartialChanges changes, const StiffString& other) {
    std::erase_if(changes, [&](const PartialChange& each) { return liesOn(other, each.frequency); });
    return changes;
}

double weightOf(std::span<const WeighedPeak> peaks) {
    double sum = 0;
    for (const WeighedPeak& peak : peaks) {
        sum += peak.weight;
    }
    return sum;
}

std::optional<StringMatch> findNear(std::span<const WeighedPeak> peaks, Hertz pitch) {
    return findString(peaks, PitchRange::around(pitch, sameStringWithin));
}

double scoreNear(std::span<const WeighedPeak> peaks, Hertz pitch) {
    return findNear(peaks, pitch).value_or(StringMatch{}).score;
}

/// The same string at its present pitch, if it still sounds, whether or not it was struck again.
std::optional<StiffString> findAgain(std::span<const WeighedPeak> peaks, const StiffString& string) {
    const std::optional<StringMatch> match = findNear(peaks, string.firstPartial);
    const double weights = weightOf(peaks);
    return match && match->score > (string.firstPartial > trebleFrom ? leastTrebleWeight
                                                                     : leastShareStillSounding * weights)
               ? std::optional(match->string)
               : std::nullopt;
}

/// Whether a blow added new sound only to every `multiple`th partial of a string. A soft blow on the string
/// itself can by chance leave one loud partial as it was, but not all those beside the first few multiples.
bool renewedOnlyMultiples(const PartialChanges& changes, int multiple) {
    std::vector<Decibels> contrasts;
    for (int number = multiple; number < std::min(static_cast<int>(changes.size()), 4 * multiple);
         number += multiple) {
        const double beside = std::sqrt(changes[number - 2].fresh * changes[number].fresh);
        contrasts.push_back(powerLevel(square(changes[number - 1].fresh / (beside + 1e-30))));
    }
    return contrasts.empty() || median(contrasts) > leastRenewal;
}

/// Whether `heard` is a newly struck string, and not just some partials or the thump of `old` being struck
/// again.
bool isNewBeside(const BlowSound& sound, std::span<const WeighedPeak> peaks, const StiffString& heard,
                 const StiffString& old) {
    const Seconds window = partingWindow(std::min(heard.firstPartial, old.firstPartial));
    const PartialChanges oldChanges = changesOf(sound, old, window);
    const PartialChanges newChanges = changesOf(sound, heard, window);
    const PartialChanges onlyOld = without(oldChanges, heard);
    const Decibels loudest = loudestOf(oldChanges, &PartialChange::after);
    const bool oldWasStruck = freshShareOf(onlyOld) > struckShare &&
                              loudestOf(onlyOld, &PartialChange::fresh) > loudest + faintestNewKey;
    if (hidesIn(heard, old)) {
        return !oldWasStruck &&
               renewedOnlyMultiples(oldChanges,
                                    static_cast<int>(std::lround(old.partialNumberAt(heard.firstPartial)))) &&
               loudestOf(newChanges, &PartialChange::fresh) > loudest + faintestNewKey;
    }
    if (oldWasStruck &&
        scoreNear(peaks, old.firstPartial) > scoreNear(peaks, heard.firstPartial) * clearlyBetter) {
        return false;
    }
    const bool maybeThump = old.firstPartial > trebleFrom && freshShareOf(onlyOld) > untouchedShare;
    const PartialChanges onlyNew = without(newChanges, old);
    // A key below can be far louder in the partial that it shares with the old one than in any of its own.
    const Decibels faintest =
        hidesIn(old, heard) && old.firstPartial < trebleFrom ? faintestBassKey : faintestNewKey;
    return loudestOf(onlyNew, &PartialChange::fresh) > loudest + faintest &&
           loudestOf(onlyNew, &PartialChange::now) >
               loudestOf(oldChanges, &PartialChange::now) + (maybeThump ? loudestTrebleThump : faintest);
}

/// The key an octave, a twelfth or a double octave above `old`, if only its partials are new.
std::optional<StiffString> struckAbove(const BlowSound& sound, const StiffString& old) {
    const PartialChanges changes = changesOf(sound, old);
    for (const int multiple : {4, 3, 2}) {
        PartialChanges shared;
        PartialChanges own;
        std::ranges::partition_copy(changes, std::back_inserter(shared), std::back_inserter(own),
                                    [&](const PartialChange& each) { return each.number % multiple == 0; });
        if (sound.certain && freshShareOf(shared) > struckShare && freshShareOf(own) < ringingShare &&
            renewedOnlyMultiples(changes, multiple) &&
            loudestOf(shared, &PartialChange::fresh) > loudestOf(own, &PartialChange::after) + faintestNewKey) {
            const Hertz pure = old.partial(multiple);
            const Spectrum before =
                powerSpectrum(sound.before.part(sound.before.duration() - sound.note.duration()), highestLine);
            const std::optional<StringMatch> match =
                findNear(weighPeaks(powerSpectrum(sound.note, highestLine), &before), pure);
            return match ? std::optional(match->string) : std::nullopt;
        }
    }
    return std::nullopt;
}

/// The key an octave, a twelfth or a double octave under `heard`, if it was struck with it or instead of it.
std::optional<StiffString> struckBelow(const BlowSound& sound, std::span<const WeighedPeak> peaks,
                                       const StiffString& heard, std::span<const StiffString> ringing) {
    std::vector<WeighedPeak> rest = unexplainedPeaks(peaks, heard);
    for (const StiffString& old : ringing) {
        rest = hidesIn(heard, old) ? rest : unexplainedPeaks(rest, old);
    }
    std::optional<StringMatch> best;
    for (const int multiple : {2, 3, 4}) {
        const Hertz pure = heard.firstPartial / multiple;
        const std::optional<StringMatch> match = pure > lowestString ? findNear(rest, pure) : std::nullopt;
        if (match && (!best || match->score > best->score * somewhatBetter)) {
            best = match;
        }
    }
    if (!best) {
        return std::nullopt;
    }
    const Hertz pitch = best->string.firstPartial;
    // As a treble note ends it uncovers strings that rang in sympathy. Only a hammer's noise tells a key from
    // those.
    if (pitch > manyPartialsBelow && !sound.certain) {
        return std::nullopt;
    }
    const int leastPartials = pitch < bassBelow           ? partialsOfABassKey
                              : pitch < manyPartialsBelow ? partialsOfAMiddleKey
                                                          : partialsOfAHighKey;
    if (best->explained * weightOf(rest) / weightOf(peaks) < leastShareBelow ||
        best->explained < leastShareOfRest || best->partialCount < leastPartials) {
        return std::nullopt;
    }
    const PartialChanges own = without(changesOf(sound, best->string), heard);
    const Decibels beside =
        loudestOf(own, &PartialChange::now) - loudestOf(changesOf(sound, heard), &PartialChange::now);
    return freshShareOf(own) > struckShare &&
                   beside > (pitch < bassBelow                     ? faintestBassKey
                             : heard.firstPartial > trebleFrom * 2 ? loudestTrebleThump
                                                                   : faintestNewKey)
               ? std::optional(best->string)
               : std::nullopt;
}

bool wasStruck(const BlowSound& sound, const StiffString& string, double leastShare) {
    const double share = freshShareOf(changesOf(sound, string));
    // In the treble only the hammer's noise tells a soft blow from a beat.
    return share > leastShare &&
           (sound.certain || string.firstPartial < manyPartialsBelow || share > silentShare);
}

} // namespace

std::optional<StiffString> struckString(const BlowSound& sound, std::span<const StiffString> ringing) {
    const std::optional<StiffString> heard = glimpseString(sound);
    const std::vector<WeighedPeak> peaks = weighPeaks(powerSpectrum(
        heard && heard->firstPartial < bassBelow ? sound.note : sound.note.part({}, glanceTime), highestLine));
    std::optional<StiffString> again;
    if (heard &&
        std::ranges::any_of(ringing, [&](const StiffString& old) { return isSameString(*heard, old); })) {
        again = heard;
    } else if (!ringing.empty()) {
        again = findAgain(peaks, ringing.front());
    }
    std::optional<StiffString> struck;
    if (heard && (!again || (!isSameString(*heard, *again) && isNewBeside(sound, peaks, *heard, *again)))) {
        struck = ringing.empty() || wasStruck(sound, *heard, struckShare) ? heard : std::nullopt;
    } else if (again) {
        if (const std::optional<StiffString> above = struckAbove(sound, *again)) {
            return above;
        }
        struck = wasStruck(sound, *again, sound.certain ? untouchedShare : ringingShare) ? again : std::nullopt;
    }
    const std::optional<StiffString> seen = struck ? struck : again;
    const std::optional<StiffString> below = seen ? struckBelow(sound, peaks, *seen, ringing) : std::nullopt;
    return below ? below : struck;
}

} // namespace railsback
