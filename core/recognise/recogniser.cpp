#include "core/recognise/recogniser.h"

#include "core/recognise/note_splitter.h"

namespace railsback {

namespace {

/// In a shorter sound no note can be told from its thump.
constexpr Seconds shortestSound{0.12};

/// A string this near to a key that has been heard may be that key's.
constexpr Cents atAKeyWithin{25};
/// Two keys closer than this are neighbours, so no key lies between them.
constexpr Cents neighboursWithin{150};

bool standsApart(const StringMatch& top, const StringMatch& other) {
    const std::array line{WeighedPeak{top.string.firstPartial, 1}};
    return line[0].frequency > trebleFrom && !unexplainedPeaks(line, other.string).empty();
}

bool isCredible(const Hearing& hinted, const Hearing& free, const RecogniserLimits& limits) {
    if (!hinted.match || !free.match) {
        return hinted.match.has_value();
    }
    return hinted.match->score >= limits.shareOfTheBestScore * free.match->score ||
           (standsApart(*hinted.match, *free.match) && hinted.match->score >= limits.scoreOfATopKey);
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
Recognition stringsIn(const BlowSound& sound, const Hearing& hearing, const std::optional<TwoStrings>& two,
                      const Expectation& expected, const RecogniserLimits& limits) {
    const StiffString& single = hearing.match->string;
    if (!two) {
        return {.strings = {single}};
    }
    if (const std::optional<StiffString> held = heldAlone(sound.note, *two, limits.twoKeys)) {
        return {.strings = {*held}};
    }
    if (two->oneIsMain && rangBefore(sound, hearing, *two)) {
        return {.strings = {two->main}};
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
                  const Expectation& expected, const RecogniserLimits& limits) {
    if (!hearing.match) {
        return {.refusal = steady.empty() ? Refusal::Noise : Refusal::Hum};
    }
    if (hearing.stale) {
        return {.refusal = Refusal::NothingNew};
    }
    // A note whose second partial lies above the Nyquist frequency is a single line, and its thump would pass
    // for a second key.
    const std::optional<TwoStrings> two = hearing.match->string.firstPartial * 2 < sound.note.rate / 2
                                              ? findTwoStrings(hearing, expected.compass, limits.twoKeys)
                                              : std::nullopt;
    Recognition heard = stringsIn(sound, hearing, two, expected, limits);
    const StiffString& main = heard.strings.front();
    tl::expected<Measurement, Refusal> measured = measureString(sound.note, main, steady);
    if (!measured) {
        return {.refusal =
                    measured.error() == Refusal::Hum || steady.empty() ? measured.error() : Refusal::Hum};
    }
    const std::optional<StiffString> other =
        two && (two->certain || two->other.firstPartial > trebleFrom)
            ? std::optional(isSameString(main, two->other) ? two->main : two->other)
            : std::nullopt;
    if (const std::optional<Refusal> refusal =
            refusalByCourse(sound, *measured, other, expected.pitch, limits.signs)) {
        return {.refusal = refusal};
    }
    heard.measured = std::move(*measured);
    return heard;
}

bool isATrueNote(const Recognition& heard, const RecogniserLimits& limits) {
    return heard.measured && heard.measured->inharmonicity &&
           heard.measured->inharmonicityUncertainty < limits.sureInharmonicity &&
           static_cast<double>(heard.measured->partials.size()) >=
               std::min(limits.partialsOfABassNote, limits.partialsSoundUpTo / heard.measured->firstPartial);
}

bool soundsLikeAThump(const Hearing& hearing, const RecogniserLimits& limits) {
    const auto levelOfSegment = [&](int index) {
        return levelOf(hearing.note.part(limits.thumpSegment * index, limits.thumpSegment).samples);
    };
    return !hearing.match || (hearing.match->string.firstPartial < limits.thumpStringsBelow &&
                              (hearing.match->explained < limits.mostExplainedByAThump ||
                               levelOfSegment(0) - levelOfSegment(1) > limits.fallOfAThump));
}

} // namespace

Recognition recognise(const BlowSound& sound, std::span<const Peak> steady, const Expectation& expected,
                      const RecogniserLimits& limits) {
    if (sound.note.duration() < shortestSound) {
        return {.refusal = Refusal::TooBrief};
    }
    Hearing hearing = listenTo(sound, steady);
    if (expected.pitch && !(hearing.match && expected.pitch->contains(hearing.match->string.firstPartial))) {
        if (Hearing hinted = listenTo(sound, steady, *expected.pitch); isCredible(hinted, hearing, limits)) {
            hearing = std::move(hinted);
        }
    }
    Recognition heard = judge(sound, hearing, steady, expected, limits);
    if (isATrueNote(heard, limits) || heard.refusal == Refusal::TooBrief) {
        return heard;
    }
    const bool thump = soundsLikeAThump(hearing, limits);
    const bool poorlyExplained =
        heard.strings.size() == 1 && hearing.match->explained < limits.mostExplainedByAThump;
    if (!thump && !poorlyExplained && !heard.refusal) {
        return heard;
    }
    // Do not take the loudest upper partial of a refused note for a top key.
    const Hearing above = listenAboveTheThump(sound, steady);
    if (!above.match || !(thump || standsApart(*above.match, *hearing.match))) {
        return heard;
    }
    const Recognition top = judge(sound, above, steady, expected, limits);
    return top.measured && top.measured->clearance >= limits.clearTopKey ? top : heard;
}

} // namespace railsback
