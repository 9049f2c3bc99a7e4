#include "core/recognise/hearing.h"

#include "core/base/statistics.h"
#include "core/measure/measure.h"
#include "core/recognise/impostors.h"
#include "core/recognise/steady_lines.h"

namespace railsback {

namespace {

/// A top note is gone after this long, and leaves only the strings that it set ringing in sympathy.
constexpr Seconds glance{0.25};
/// Long enough to resolve the partials of the lowest notes.
constexpr Seconds longLook{0.6};
/// The shortest time that resolves them in a clean note.
constexpr Seconds lowNoteApart{0.2};
/// A shorter lead-in has too coarse a spectrum to be of use.
constexpr Seconds shortestLead{0.15};
constexpr Hertz highestHeard{14000};
/// For speed, the `glance` does not search for strings below this. An upper partial of such a string explains
/// too little of the sound to pass for a treble key.
constexpr Hertz lowestAtAGlance{100};

// The constants from here on are empirical, from eight recordings of five instruments.

/// The share of the peaks' weight that a string must explain.
constexpr double leastExplained = 0.2;
/// The shares that it must explain to be accepted before the `glance` is over: in the treble, and below it.
constexpr double earlyTrebleExplained = 0.3;
constexpr double earlyExplained = 0.55;
/// Until the partials of a note below this pitch are resolved, a few of them can pass for a higher note.
constexpr Hertz slowToPartBelow{120};
/// The hammer's thump and the case's resonances lie below this.
constexpr Hertz thumpBelow{1800};
/// The keys that the thump can drown lie above this pitch, and explain this share of the peaks above the thump.
constexpr Hertz drownedFrom{2200};
constexpr double explainedAboveTheThump = 0.4;

/// A string is stale if the median of its first partials has risen by less than this since before the blow.
constexpr Decibels leastRise{1};
constexpr int partialsForRise = 20;
constexpr Decibels clearNow{15};
constexpr Decibels clearBefore{10};
/// A note's clearest partial must stand this far above the noise floor. The highest peaks of pure noise come
/// within 5 dB of it.
constexpr Decibels leastClearance{18};

bool isStale(const StiffString& string, const Spectrum& now, const Spectrum& before) {
    std::vector<Decibels> rises;
    for (int number = 1; number <= partialsForRise; ++number) {
        if (const auto peak = strongestPeakNear(now, string.partial(number), now.resolution * 2, clearNow)) {
            const auto old = strongestPeakNear(before, peak->frequency, before.resolution, clearBefore);
            rises.push_back(old ? peak->level - old->level : peak->clearance);
        }
    }
    return !rises.empty() && median(rises) < leastRise;
}

/// The peaks under `lowestPeak` are left out.
Hearing listenFor(Seconds time, const BlowSound& sound, std::span<const Peak> steady, PitchRange range,
                  Hertz lowestPeak = {}) {
    Hearing hearing{sound.note, powerSpectrum(sound.note.part({}, time), highestHeard)};
    removeLines(hearing.spectrum, steady);
    std::optional<Spectrum> earlier;
    if (sound.before.duration() >= shortestLead) {
        earlier = powerSpectrum(
            sound.before.part(sound.before.duration() - std::min(time, sound.note.duration())), highestHeard);
    }
    hearing.peaks = weighPeaks(hearing.spectrum, earlier ? &*earlier : nullptr);
    std::erase_if(hearing.peaks, [&](const WeighedPeak& peak) { return peak.frequency < lowestPeak; });
    hearing.match = findString(hearing.peaks, range);
    hearing.stale = hearing.match && earlier && isStale(hearing.match->string, hearing.spectrum, *earlier);
    return hearing;
}

} // namespace

Hearing listenTo(const BlowSound& sound, std::span<const Peak> steady, PitchRange range) {
    if (range.highest > trebleFrom) {
        Hearing early =
            listenFor(glance, sound, steady, {std::max(range.lowest, lowestAtAGlance), range.highest});
        if (early.match && early.match->string.firstPartial > trebleFrom &&
            early.match->explained > leastExplained) {
            return early;
        }
    }
    return listenFor(longLook, sound, steady, range);
}

Hearing listenAboveTheThump(const BlowSound& sound, std::span<const Peak> steady) {
    Hearing hearing = listenFor(trebleAttack, sound, steady, {}, thumpBelow);
    if (hearing.match && (hearing.match->string.firstPartial < drownedFrom ||
                          hearing.match->explained < explainedAboveTheThump)) {
        hearing.match.reset();
    }
    return hearing;
}

std::optional<StiffString> glimpseString(const BlowSound& sound) {
    const Hearing hearing = listenTo(sound);
    const std::optional<StringMatch>& match = hearing.match;
    // As a note ends it uncovers the strings that rang in sympathy, and the detector can take that for an
    // uncertain blow.
    if (!match || match->explained < leastExplained || (hearing.stale && !sound.certain)) {
        return std::nullopt;
    }
    const Seconds heard = sound.note.duration();
    const Hertz pitch = match->string.firstPartial;
    const bool sure = (pitch > slowToPartBelow || heard >= lowNoteApart) &&
                      match->explained > (pitch > trebleFrom ? earlyTrebleExplained : earlyExplained);
    return heard >= glance || sure ? std::optional(match->string) : std::nullopt;
}

tl::expected<Measurement, Refusal> measureString(SoundView note, const StiffString& guess,
                                                 std::span<const Peak> steady) {
    Spectrum spectrum = measuringSpectrum(note, guess.firstPartial);
    removeLines(spectrum, steady);
    std::optional<Measurement> measured = measurePartials(spectrum, guess);
    if (!measured) {
        return tl::unexpected(Refusal::Noise);
    }
    if (isMainsHum(*measured)) {
        return tl::unexpected(Refusal::Hum);
    }
    if (isRumble(*measured)) {
        return tl::unexpected(Refusal::Knock);
    }
    if (measured->clearance < leastClearance) {
        return tl::unexpected(Refusal::TooFaint);
    }
    return std::move(*measured);
}

} // namespace railsback
