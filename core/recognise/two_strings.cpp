#include "core/recognise/two_strings.h"

#include "core/base/statistics.h"
#include "core/theory/intervals.h"
#include "core/theory/typical_piano.h"

namespace railsback {

namespace {

/// Just over a seventeenth, the widest that tuners use.
constexpr Cents widestInterval{2900};
/// How far beyond the keyboard's ends their strings can sound: a semitone for the piano's pitch, and another
/// for its stretch.
constexpr int beyondTheEnds = 2;
/// A third or a fifth can pass for one low string, its common root, whose partials include those of both keys.
/// Both keys then lie at least an octave above that root.
constexpr double aboveTheRoot = 1.9;

/// A struck key sounds its low partials, which phantom partials and the case's resonances cannot imitate. The
/// low partials are the first four, or in the bass up to ten, as far as `lowPartialsUpTo`.
constexpr int fewestLowPartials = 4;
constexpr int mostLowPartials = 10;
constexpr Hertz lowPartialsUpTo{500};
constexpr Decibels clearPartial{12};
/// A partial is looked for within this share of its frequency.
constexpr double partialReach = 0.005;
/// Within this share of its frequency from a partial of the other string, it counts as shared.
constexpr double sharedReach = 0.013;
/// Neither reach exceeds this share of the distance between two partials.
constexpr double mostReachPerSpacing = 0.12;
/// From about D5 up, a soft blow can give a single line.
constexpr Hertz singleLinesFrom{580};

/// Those of a string's low partials that are not also another string's.
struct OwnPartials {
    int due = 0;
    int heard = 0;
    Decibels loudest = powerLevel(0);
};

OwnPartials ownPartialsOf(const Spectrum& spectrum, const StiffString& string, const StiffString& other,
                          Decibels leastClearance = clearPartial) {
    OwnPartials own;
    const int count =
        std::clamp(static_cast<int>(lowPartialsUpTo / string.firstPartial), fewestLowPartials, mostLowPartials);
    for (int number = 1; number <= count && string.partial(number) < spectrum.top(); ++number) {
        const Hertz partial = string.partial(number);
        if (other.distanceToNearestPartial(partial) <
            std::min(other.firstPartial * mostReachPerSpacing,
                     partial * sharedReach + spectrum.resolution / 2)) {
            continue;
        }
        ++own.due;
        const Hertz reach = std::min(string.firstPartial * mostReachPerSpacing,
                                     partial * partialReach + spectrum.resolution / 2);
        if (const std::optional<Peak> peak = strongestPeakNear(spectrum, partial, reach, leastClearance)) {
            ++own.heard;
            own.loudest = std::max(own.loudest, peak->level);
        }
    }
    return own;
}

bool soundsAsAKey(const StiffString& string, const OwnPartials& own, double gain, const TwoKeyLimits& limits) {
    const int half = std::max(1, own.due / 2);
    // A worn bass string's low partials often lie off the stiff-string law, so with a high gain two of them are
    // enough.
    return own.heard >= (string.firstPartial > singleLinesFrom ? 1
                         : gain >= limits.plainGain            ? std::min(half, 2)
                                                               : half);
}

/// How far a treble string's second partial clears the noise. It is looked for where a typical string has it,
/// since the search fits any faint peak to a string of two partials.
Decibels secondPartialOf(const Spectrum& spectrum, const StiffString& string) {
    const Hertz place =
        StiffString{string.firstPartial, typical::inharmonicity(midiPosition(string.firstPartial))}.partial(2);
    return strongestPeakNear(spectrum, place, transposed(place, sameStringWithin / 2) - place, {})
        .value_or(Peak{})
        .clearance;
}

/// Two strings that might explain a hearing.
struct Candidates {
    StringMatch first;
    /// Found and scored without the peaks of the first.
    StringMatch second;

    [[nodiscard]] double score() const { return first.score + second.score; }
};

std::optional<TwoStrings> judgeInTheTreble(const Candidates& tried, const Hearing& hearing, Compass compass,
                                           const TwoKeyLimits& limits) {
    const StringMatch& single = *hearing.match;
    const Spectrum attack = spectrumWithoutFloor(hearing.note.part({}, trebleAttack), highestLine);
    const auto levelOf = [&](const StiffString& string) {
        const Hertz first = string.firstPartial;
        return powerLevel(
            *std::max_element(attack.power.begin() + attack.binAt(first - attack.resolution),
                              attack.power.begin() + attack.binAt(first + attack.resolution) + 1));
    };
    TwoStrings strings{tried.first.string, tried.second.string};
    if (levelOf(strings.main) < levelOf(strings.other)) {
        std::swap(strings.main, strings.other);
    }
    const Decibels level = levelOf(strings.other) - levelOf(strings.main);
    const Cents width = interval(strings.main.firstPartial, strings.other.firstPartial);
    if (tried.score() < single.score * limits.leastTrebleGain || hidesIn(strings.other, strings.main)) {
        return std::nullopt;
    }
    const double share =
        std::min(tried.first.score, tried.second.score) / std::max(tried.first.score, tried.second.score);
    const bool atAFifth = width > limits.narrowestFifth && width < limits.widestFifth &&
                          nearestKey(strings.main.firstPartial) + intervals::fifth.semitones <= compass.highest;
    const bool maybeDuplex =
        frequencyRatio(width) > limits.lowestDuplexRatio && level < limits.loudestDuplexLine;
    const double inTheThump = ramp(-width.value, 0, limits.thumpFurtherThan.value);
    const Decibels faintest =
        maybeDuplex && !atAFifth
            ? limits.usualDuplexLine
            : limits.faintestTrebleKey + (limits.minorKey - limits.faintestTrebleKey) * inTheThump;
    const bool struck =
        level >= faintest && share >= limits.certainShare && width > -limits.widestUnderTheLouder;
    // A struck key sounds its second partial about as clearly as a key near it. A resonance of the case has
    // none, and a string that rings in sympathy has hardly any.
    const auto [fainter, clearer] = std::minmax(
        {secondPartialOf(hearing.spectrum, strings.main), secondPartialOf(hearing.spectrum, strings.other)});
    const bool loneLine = fainter < clearPartial && clearer > clearPartial * 2;
    // Lines that are nearer to a unison than to a semitone may be two strings of one key.
    const bool oneKey = abs(width) < (sameStringWithin + Cents{100}) / 2;
    strings.certain = struck && !oneKey && (atAFifth || !(maybeDuplex || loneLine));
    strings.oneIsMain = !strings.certain || maybeDuplex || level < limits.minorKey;
    // The best single string may be the weaker one during the attack. If it lies below the other, it only rings
    // in sympathy. If it lies above, it is a top key, and the other is its thump.
    const bool reported =
        isSameString(single.string, strings.other) ? strings.certain || width < Cents{} : struck;
    return reported ? std::optional(strings) : std::nullopt;
}

std::optional<TwoStrings> judgeBelowTheTreble(const Candidates& tried, const Hearing& hearing,
                                              const TwoKeyLimits& limits) {
    const auto [lower, upper] = pairOf(tried.first.string, tried.second.string);
    const double gain = tried.score() / hearing.match->score;
    if (gain < (hidesIn(upper, lower) ? limits.plainGain : limits.gainOfAHighKey)) {
        return std::nullopt;
    }
    const PitchRange aroundFirst = PitchRange::around(tried.first.string.firstPartial, sameStringWithin);
    const double firstsOwn =
        findString(hearing.peaks, aroundFirst, tried.second.string).value_or(StringMatch{}).score;
    TwoStrings strings{tried.first.string, tried.second.string};
    if (firstsOwn < tried.second.score) {
        std::swap(strings.main, strings.other);
    }
    const double share = std::min(firstsOwn, tried.second.score) / std::max(firstsOwn, tried.second.score);
    const OwnPartials mains = ownPartialsOf(hearing.spectrum, strings.main, strings.other);
    const OwnPartials others = ownPartialsOf(hearing.spectrum, strings.other, strings.main);
    const Decibels level = others.loudest - mains.loudest;
    const bool highKey = strings.other.firstPartial > strings.main.firstPartial * 2 &&
                         share >= limits.shareOfAHighKey && level >= limits.faintestHighKey &&
                         others.heard >= std::max(2, others.due);
    if ((!highKey && (share < limits.doubtfulShare || gain < limits.leastGain)) ||
        abs(level) > -limits.faintestKey || !soundsAsAKey(strings.main, mains, gain, limits) ||
        !soundsAsAKey(strings.other, others, gain, limits)) {
        return std::nullopt;
    }
    const bool maybeThump =
        strings.main.firstPartial > trebleFrom &&
        interval(strings.other.firstPartial, strings.main.firstPartial) > limits.widestUnderTheLouder;
    strings.certain = (highKey || share >= limits.certainShare) && !maybeThump;
    strings.oneIsMain = !strings.certain || level < limits.minorKey;
    return strings;
}

} // namespace

std::optional<TwoStrings> findTwoStrings(const Hearing& hearing, Compass compass, const TwoKeyLimits& limits) {
    if (!hearing.match) {
        return std::nullopt;
    }
    const PitchRange keyboard{equalTempered(compass.lowest - beyondTheEnds),
                              equalTempered(compass.highest + beyondTheEnds)};
    std::optional<TwoStrings> best;
    double bestScore = 0;
    const auto tryBeside = [&](const std::optional<StringMatch>& first, Hertz lowest) {
        if (!first) {
            return;
        }
        const PitchRange near = PitchRange::around(first->string.firstPartial, widestInterval);
        // The strings of a poor treble unison make peaks of their own.
        std::vector<WeighedPeak> peaks = hearing.peaks;
        std::erase_if(peaks, [&](const WeighedPeak& peak) {
            return peak.frequency > trebleFrom && isSameString({peak.frequency}, first->string);
        });
        const std::optional<StringMatch> second = findString(
            peaks, {std::max(near.lowest, lowest), std::min(near.highest, keyboard.highest)}, first->string,
            std::max(first->score * (limits.gainOfAHighKey - 1),
                     hearing.match->score * limits.leastTrebleGain - first->score));
        if (!second || isSameString(first->string, second->string)) {
            return;
        }
        const Candidates tried{*first, *second};
        const std::optional<TwoStrings> judged =
            std::min(first->string.firstPartial, second->string.firstPartial) > trebleFrom
                ? judgeInTheTreble(tried, hearing, compass, limits)
                : judgeBelowTheTreble(tried, hearing, limits);
        if (judged && std::pair(judged->certain, tried.score()) > std::pair(best && best->certain, bestScore)) {
            best = judged;
            bestScore = tried.score();
        }
    };
    tryBeside(hearing.match, keyboard.lowest);
    tryBeside(findString(hearing.peaks, {hearing.match->string.firstPartial * aboveTheRoot, keyboard.highest},
                         {}, hearing.match->score * limits.doubtfulShare),
              keyboard.lowest);
    // A treble key's first partial is its loudest.
    if (const Hertz loudest = std::ranges::max(hearing.peaks, std::less{}, &WeighedPeak::weight).frequency;
        loudest > trebleFrom && keyboard.contains(loudest)) {
        // Search only near the treble key: over the whole keyboard, a chance match in the thump may score
        // higher than the second key.
        tryBeside(findString(hearing.peaks, PitchRange::around(loudest, sameStringWithin)),
                  std::max(trebleFrom, transposed(loudest, -limits.widestFifth)));
    }
    return best;
}

bool rangBefore(const BlowSound& sound, const Hearing& hearing, const TwoStrings& strings) {
    const Seconds start = sound.before.duration() - trebleAttack;
    if (start < Seconds{}) {
        return false;
    }
    const Spectrum before = spectrumWithoutFloor(sound.before.part(start), highestLine);
    std::vector<Decibels> rises;
    for (const WeighedPeak& peak : unexplainedPeaks(hearing.peaks, strings.main)) {
        if (peak.frequency < before.top() && unexplainedPeaks({&peak, 1}, strings.other).empty()) {
            rises.push_back(powerLevel(hearing.spectrum.power[hearing.spectrum.binAt(peak.frequency)]) -
                            powerLevel(before.power[before.binAt(peak.frequency)]));
        }
    }
    return !rises.empty() && median(rises) < Decibels{};
}

std::optional<StiffString> heldAlone(SoundView note, const TwoStrings& strings, const TwoKeyLimits& limits) {
    const auto [lower, upper] = pairOf(strings.main, strings.other);
    const SoundView later = note.part(limits.brushTime, limits.brushTime);
    if (later.duration() < limits.brushTime / 3 || upper.firstPartial > limits.highestDamped ||
        interval(lower.firstPartial, upper.firstPartial) > limits.widestBrush) {
        return std::nullopt;
    }
    const Spectrum first = powerSpectrum(note.part({}, later.duration()), highestLine);
    const Spectrum second = powerSpectrum(later, highestLine);
    const auto fallOf = [&](const StiffString& string, const StiffString& other) {
        return ownPartialsOf(first, string, other, {}).loudest -
               ownPartialsOf(second, string, other, {}).loudest;
    };
    const Decibels difference = fallOf(lower, upper) - fallOf(upper, lower);
    const StiffString& held = difference < Decibels{} ? lower : upper;
    const bool rings = ownPartialsOf(second, held, difference < Decibels{} ? upper : lower).heard >= 2;
    return abs(difference) > limits.dampedFall && rings ? std::optional(held) : std::nullopt;
}

} // namespace railsback
