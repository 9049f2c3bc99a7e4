#include "core/recognise/struck_string.h"

#include "core/base/statistics.h"
#include "core/recognise/hearing.h"

namespace railsback {

namespace {

/// A0 on a piano that is two semitones flat.
constexpr Hertz lowestString{24.5};

/// The figures below are empirical, from repeated blows and checks mixed from seven recordings of four pianos.
/// Under this pitch a note has enough partials to show a blow that the detector doubted.
constexpr Hertz richStrings{450};
/// The peaks are those of so long a stretch, or for a bass note of all that has sounded.
constexpr Seconds glanceTime{0.3};
/// A string is still there if it has this share of the peaks' weight; a treble string if it has this weight.
constexpr double leastShareAgain = 0.45;
constexpr double leastTrebleWeight = 0.25;
/// Shares of new sound. With less than the first a string was not touched; with less than the second it may
/// only be beating. With more than the third it was struck, and with more than the last it was silent before.
constexpr double untouchedShare = 0.15;
constexpr double ringingShare = 0.3;
constexpr double struckShare = 0.55;
constexpr double silentShare = 0.95;
/// Against the loudest partial of the other string. What is fainter is a thump, or rings in sympathy.
constexpr Decibels faintestNewKey{-12};
constexpr Decibels faintestBassKey{-24};
constexpr Decibels loudestTrebleThump{-3};
/// The new sound in the partials of a key above exceeds that in the partials between them by this much.
constexpr Decibels leastRenewal{10};
/// One string is preferred to another if its score is higher by this factor.
constexpr double clearlyBetter = 1.3;
constexpr double somewhatBetter = 1.15;
/// A key under the one that was heard has this share of all the peaks, and this share of those left over.
constexpr double leastShareBelow = 0.15;
constexpr double leastShareOfRest = 0.5;
/// It has so many partials in the bass, under `richStrings`, and above.
constexpr int partialsOfABassKey = 6;
constexpr int partialsOfARichKey = 4;
constexpr int partialsOfAHighKey = 2;
/// A line shares a window with a partial within this width and this share of its frequency, but at most within
/// the last share of the distance between two partials.
constexpr Hertz windowWidth{20};
constexpr double windowPerFrequency = 0.025;
constexpr double windowPerSpacing = 0.2;

/// Whether a line at `frequency` shares a window with one of the string's partials.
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

/// The string where it sounds now, whether or not it was struck.
std::optional<StiffString> findAgain(std::span<const WeighedPeak> peaks, const StiffString& string) {
    const std::optional<StringMatch> match = findNear(peaks, string.firstPartial);
    const double weights = weightOf(peaks);
    return match && match->score >
                        (string.firstPartial > trebleFrom ? leastTrebleWeight : leastShareAgain * weights)
               ? std::optional(match->string)
               : std::nullopt;
}

/// Whether a blow renewed only every `multiple`th of a string's partials. A soft blow on the string itself can
/// by chance leave a loud one as it was, but not all those between the first few multiples.
bool renewedOnlyMultiples(const PartialChanges& changes, int multiple) {
    std::vector<Decibels> contrasts;
    for (int number = multiple; number < std::min(static_cast<int>(changes.size()), 4 * multiple);
         number += multiple) {
        const double beside = std::sqrt(changes[number - 2].fresh * changes[number].fresh);
        contrasts.push_back(powerLevel(square(changes[number - 1].fresh / (beside + 1e-30))));
    }
    return contrasts.empty() || median(contrasts) > leastRenewal;
}

/// Whether `heard` was struck, and is not just some of the partials or the thump of `old`, struck again.
bool isNewBeside(const BlowSound& sound, std::span<const WeighedPeak> peaks, const StiffString& heard,
                 const StiffString& old) {
    const Seconds window = partingWindow(std::min(heard.firstPartial, old.firstPartial));
    const PartialChanges olds = changesOf(sound, old, window);
    const PartialChanges news = changesOf(sound, heard, window);
    const PartialChanges oldsOwn = without(olds, heard);
    const Decibels loudest = loudestOf(olds, &PartialChange::after);
    const bool oldWasStruck = freshShareOf(oldsOwn) > struckShare &&
                              loudestOf(oldsOwn, &PartialChange::fresh) > loudest + faintestNewKey;
    if (hidesIn(heard, old)) {
        return !oldWasStruck &&
               renewedOnlyMultiples(olds,
                                    static_cast<int>(std::lround(old.partialNumberAt(heard.firstPartial)))) &&
               loudestOf(news, &PartialChange::fresh) > loudest + faintestNewKey;
    }
    if (oldWasStruck &&
        scoreNear(peaks, old.firstPartial) > scoreNear(peaks, heard.firstPartial) * clearlyBetter) {
        return false;
    }
    const bool maybeThump = old.firstPartial > trebleFrom && freshShareOf(oldsOwn) > untouchedShare;
    const PartialChanges newsOwn = without(news, old);
    // A key below can be far louder in the partial that it shares with the old one than in any of its own.
    const Decibels faintest =
        hidesIn(old, heard) && old.firstPartial < trebleFrom ? faintestBassKey : faintestNewKey;
    return loudestOf(newsOwn, &PartialChange::fresh) > loudest + faintest &&
           loudestOf(newsOwn, &PartialChange::now) >
               loudestOf(olds, &PartialChange::now) + (maybeThump ? loudestTrebleThump : faintest);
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
    if (pitch > richStrings && !sound.certain) {
        return std::nullopt;
    }
    const int leastPartials = pitch < bassBelow     ? partialsOfABassKey
                              : pitch < richStrings ? partialsOfARichKey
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
    return share > leastShare && (sound.certain || string.firstPartial < richStrings || share > silentShare);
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
