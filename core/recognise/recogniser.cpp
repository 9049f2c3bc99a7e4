#include "core/recognise/recogniser.h"

#include "core/recognise/impostors.h"
#include "core/recognise/note_splitter.h"
#include "core/recognise/two_strings.h"

namespace railsback {

namespace {

/// In a shorter sound no note can be told from its thump.
constexpr Seconds shortestSound{0.12};

// The constants from here on are empirical, from eight recordings of five instruments.

/// The share of the peaks' weight that the string of a whole blow must explain.
constexpr double leastExplainedOfABlow = 0.12;
/// The expected key is chosen if it reaches this share of the best string's score.
constexpr double shareOfTheBestScore = 0.65;
/// A top key that is no partial of the best string needs only this score: it can be a small part of the sound.
constexpr double scoreOfATopKey = 0.5;
/// A sound is surely a note if the uncertainty of its B is below `sureInharmonicity`, and it has as many
/// partials as fit below `partialsSoundUpTo`, or at least `partialsOfABassNote`.
constexpr double sureInharmonicity = 0.03;
constexpr Hertz partialsSoundUpTo{2000};
constexpr double partialsOfABassNote = 12;
/// A thump can pass for a string below `thumpStringsBelow`. It shows itself by explaining less than
/// `mostExplainedByAThump` of the peaks, or by falling by `fallOfAThump` from one `thumpSegment` to the next.
constexpr Hertz thumpStringsBelow{400};
constexpr double mostExplainedByAThump = 0.5;
constexpr Decibels fallOfAThump{12};
constexpr Seconds thumpSegment{0.2};
/// A top key that is fainter than its thump must stand this far above the noise floor.
constexpr Decibels clearTopKey{24};
/// A string this near to a key that has been heard may be that key's.
constexpr Cents atAKeyWithin{25};
/// Two keys closer than this are neighbours, so no key lies between them.
constexpr Cents neighboursWithin{150};

bool standsApart(const StringMatch& top, const StringMatch& other) {
    const std::array line{WeighedPeak{top.string.firstPartial, 1}};
    return line[0].frequency > trebleFrom && !unexplainedPeaks(line, other.string).empty();
}

bool isCredible(const Hearing& hinted, const Hearing& free) {
    if (!hinted.match || !free.match) {
        return hinted.match.has_value();
    }
    return hinted.match->score >= shareOfTheBestScore * free.match->score ||
           (standsApart(*hinted.match, *free.match) && hinted.match->score >= scoreOfATopKey);
}

/// Whether the piano's other keys show that none of them has this pitch.
bool liesBetweenKeys(Hertz pitch, std::span<const Hertz> keys) {
    Cents below{INFINITY};
    Cents above{INFINITY};
    for (const Hertz key : keys) {
        Cents& nearest = key < pitch ? below : above;
        nearest = std::min(nearest, abs(interval(key, pitch)));
    }
    return std::min(below, above) > atAKeyWithin && below + above < neighboursWithin;
}

/// The main string of a hearing, and a second string or the suspicion of one.
Recognition stringsIn(const BlowSound& sound, const Hearing& hearing, const Expectation& expected) {
    const StiffString& single = hearing.match->string;
    // A note whose second partial lies above the Nyquist frequency is a single line, and its thump would pass
    // for a second key.
    const std::optional<TwoStrings> two = single.firstPartial * 2 < sound.note.rate / 2
                                              ? findTwoStrings(hearing, expected.compass)
                                              : std::nullopt;
    if (!two) {
        return {.strings = {single}};
    }
    if (const std::optional<StiffString> held = heldAlone(sound.note, *two)) {
        return {.strings = {*held}};
    }
    // Loud phantom partials form the same series as the key an octave up, so a second key is only suspected.
    if (const auto [lower, upper] = pairOf(two->main, two->other); two->certain && hidesIn(upper, lower)) {
        return {.strings = {single}, .maybeTwoKeys = true};
    }
    const bool noKey = liesBetweenKeys(two->other.firstPartial, expected.otherKeys);
    const Hertz main = two->main.firstPartial;
    const bool wanted = (expected.pitch && expected.pitch->contains(main)) ||
                        (expected.wanted && abs(interval(*expected.wanted, main)) < sameStringWithin);
    if (two->certain && !(two->oneIsMain && (wanted || noKey))) {
        return {.strings = {two->main, two->other}};
    }
    return {.strings = {two->main}, .maybeTwoKeys = two->certain || !noKey};
}

Recognition judge(const BlowSound& sound, const Hearing& hearing, std::span<const Peak> steady,
                  const Expectation& expected) {
    if (!hearing.match || hearing.match->explained < leastExplainedOfABlow) {
        return {.refusal = steady.empty() ? Refusal::Noise : Refusal::Hum};
    }
    if (hearing.stale) {
        return {.refusal = Refusal::NothingNew};
    }
    Recognition heard = stringsIn(sound, hearing, expected);
    const StiffString& main = heard.strings.front();
    tl::expected<Measurement, Refusal> measured = measureString(sound.note, main, steady);
    if (!measured) {
        return {.refusal =
                    measured.error() == Refusal::Hum || steady.empty() ? measured.error() : Refusal::Hum};
    }
    if (const std::optional<Refusal> refusal = refusalByCourse(sound.note, *measured, expected.pitch)) {
        return {.refusal = refusal};
    }
    heard.measured = std::move(*measured);
    return heard;
}

bool isATrueNote(const Recognition& heard) {
    return heard.measured && heard.measured->inharmonicity &&
           heard.measured->inharmonicityUncertainty < sureInharmonicity &&
           static_cast<double>(heard.measured->partials.size()) >=
               std::min(partialsOfABassNote, partialsSoundUpTo / heard.measured->firstPartial);
}

bool soundsLikeAThump(const Hearing& hearing) {
    const auto levelOfSegment = [&](int index) {
        return levelOf(hearing.note.part(thumpSegment * index, thumpSegment).samples);
    };
    return !hearing.match || (hearing.match->string.firstPartial < thumpStringsBelow &&
                              (hearing.match->explained < mostExplainedByAThump ||
                               levelOfSegment(0) - levelOfSegment(1) > fallOfAThump));
}

} // namespace

Recognition recognise(const BlowSound& sound, std::span<const Peak> steady, const Expectation& expected) {
    if (sound.note.duration() < shortestSound) {
        return {.refusal = Refusal::TooBrief};
    }
    Hearing hearing = listenTo(sound, steady);
    if (expected.pitch && !(hearing.match && expected.pitch->contains(hearing.match->string.firstPartial))) {
        if (Hearing hinted = listenTo(sound, steady, *expected.pitch); isCredible(hinted, hearing)) {
            hearing = std::move(hinted);
        }
    }
    Recognition heard = judge(sound, hearing, steady, expected);
    if (isATrueNote(heard) || heard.refusal == Refusal::TooBrief) {
        return heard;
    }
    const bool thump = soundsLikeAThump(hearing);
    const bool poorlyExplained = heard.strings.size() == 1 && hearing.match->explained < mostExplainedByAThump;
    if (!thump && !poorlyExplained && !heard.refusal) {
        return heard;
    }
    // Do not take the loudest upper partial of a refused note for a top key.
    const Hearing above = listenAboveTheThump(sound, steady);
    if (!above.match || !(thump || standsApart(*above.match, *hearing.match))) {
        return heard;
    }
    const Recognition top = judge(sound, above, steady, expected);
    return top.measured && top.measured->clearance >= clearTopKey ? top : heard;
}

} // namespace railsback
