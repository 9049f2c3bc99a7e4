#include "core/recognise/hear.h"

#include "core/base/statistics.h"
#include "core/measure/measure.h"
#include "core/music/key.h"
#include "core/music/typical_piano.h"
#include "core/recognise/impostors.h"
#include "core/recognise/steady_lines.h"
#include "core/recognise/unsteady_notes.h"

#include <array>

namespace railsback {

namespace {

/// A top note is gone after this long, and leaves only the strings that it set ringing in sympathy.
constexpr Seconds glance{0.25};
/// Long enough to part the partials of the lowest notes.
constexpr Seconds look{0.6};
/// The least that parts them in a clean note.
constexpr Seconds lowNoteApart{0.2};
constexpr Hertz trebleFrom{900};
constexpr Hertz highestHeard{14000};
/// A pull smears the partials, so that their B is no surer than the scale's trend.
constexpr double inharmonicityDoubtOfAPull = 0.1;

struct Hearing {
    std::vector<WeighedPeak> peaks;
    std::optional<StringMatch> match;
    /// Its partials are no louder than before the blow: a knock beside a note that still rings.
    bool stale = false;
};

bool isStale(const StiffString& string, const Spectrum& now, const Spectrum& before) {
    std::vector<Decibels> rises;
    for (int number = 1; number <= 20; ++number) {
        if (const auto peak =
                strongestPeakNear(now, string.partial(number), now.resolution * 2, Decibels{15})) {
            const auto old = strongestPeakNear(before, peak->frequency, before.resolution, Decibels{10});
            rises.push_back(old ? peak->level - old->level : Decibels{20});
        }
    }
    return !rises.empty() && median(rises) < Decibels{1};
}

Hearing listen(SoundView note, SoundView before, std::span<const Peak> steady, Seconds time, PitchRange range) {
    Spectrum spectrum = powerSpectrum(note.part(Seconds{0}, time), highestHeard);
    removeLines(spectrum, steady);
    std::optional<Spectrum> earlier;
    if (before.duration() >= Seconds{0.15}) {
        earlier = powerSpectrum(before.part(before.duration() - std::min(time, note.duration())), highestHeard);
    }
    Hearing hearing{.peaks = weighPeaks(spectrum, earlier ? &*earlier : nullptr)};
    hearing.match = findString(hearing.peaks, range);
    hearing.stale = hearing.match && earlier && isStale(hearing.match->string, spectrum, *earlier);
    return hearing;
}

Hearing recognise(SoundView note, SoundView before, std::span<const Peak> steady = {}, PitchRange range = {}) {
    if (range.highest > trebleFrom) {
        // Low strings are left out here for speed: an upper partial of one explains too little to pass.
        Hearing early =
            listen(note, before, steady, glance, {std::max(range.lowest, Hertz{100}), range.highest});
        if (early.match && early.match->string.firstPartial > trebleFrom && early.match->explained > 0.2) {
            return early;
        }
    }
    return listen(note, before, steady, look, range);
}

bool isCredible(const Hearing& hinted, const Hearing& free) {
    if (!hinted.match || !free.match) {
        return hinted.match.has_value();
    }
    // A top note can be a small part of the sound, under its thump or a hum, but it is no partial of those.
    const std::array line{WeighedPeak{hinted.match->string.firstPartial, 1}};
    const bool standsApart =
        line[0].frequency > trebleFrom && !unexplainedPeaks(line, free.match->string).empty();
    return hinted.match->score >= 0.65 * free.match->score || (standsApart && hinted.match->score >= 0.5);
}

bool isClipped(SoundView note) {
    // Flat tops, at whatever level a later gain has left them.
    const std::span<const float> attack = note.part(Seconds{0}, Seconds{0.5}).samples;
    const auto [low, high] = std::ranges::minmax(attack);
    const float margin = (high - low) * 2e-5F;
    std::size_t flat = 0;
    for (std::size_t i = 1; i < attack.size(); ++i) {
        const bool top = std::min(attack[i], attack[i - 1]) >= high - margin;
        const bool bottom = std::max(attack[i], attack[i - 1]) <= low + margin;
        flat += top || bottom ? 1 : 0;
    }
    return flat > attack.size() / 500;
}

std::optional<StringMatch> findSecondString(std::span<const WeighedPeak> peaks, const StringMatch& first) {
    const std::optional<StringMatch> second = findString(unexplainedPeaks(peaks, first.string));
    if (!second || second->score < 0.3 * first.score || second->score < 0.6 || second->partialCount < 2) {
        return std::nullopt;
    }
    // Phantom partials form a second series on almost the same fundamental.
    return abs(interval(first.string.firstPartial, second->string.firstPartial)) > Cents{65} ? second
                                                                                             : std::nullopt;
}

bool holdsTwoStrings(std::span<const WeighedPeak> peaks, const StringMatch& best) {
    if (findSecondString(peaks, best)) {
        return true;
    }
    // A fifth above shares every other partial, and so scores only half on those that are left.
    const Hertz fifth = best.string.firstPartial * 1.5;
    if (const auto above = findString(unexplainedPeaks(peaks, best.string), {fifth * 0.97, fifth * 1.03});
        above && above->score > std::max(0.3, 0.1 * best.score)) {
        return true;
    }
    // A fifth or a third passes for one low string, whose partials are those of both keys and no others.
    const Hertz root = best.string.firstPartial;
    const std::optional<StringMatch> upper = findString(peaks, {root * 1.9, root * 6.5});
    const std::optional<StringMatch> other =
        upper ? findString(unexplainedPeaks(peaks, upper->string), {root * 1.9, root * 6.5}) : std::nullopt;
    return other && upper->score + other->score > best.score && other->score > 0.2 * upper->score;
}

Flaw flawOf(const Strike& strike, const Hearing& hearing, const Measurement& measurement) {
    if (strike.interrupted) {
        return Flaw::Interrupted;
    }
    // A note whose second partial the rate cannot hold is one line, and its thump would pass for a key.
    if (measurement.firstPartial * 4 < strike.sound.rate && holdsTwoStrings(hearing.peaks, *hearing.match)) {
        return Flaw::TwoKeys;
    }
    if (isClipped(strike.note())) {
        return Flaw::Clipped;
    }
    if (strike.note().duration() < std::min(Seconds{0.8}, measuringTime(measurement.firstPartial) * 0.5)) {
        return Flaw::TooShort;
    }
    return measurement.clearance < Decibels{28} ? Flaw::TooNoisy : Flaw::None;
}

/// Measures only the first of several blows, whose echoes would shift each partial, and widens the doubt of a
/// note that was pulled. Returns which of the two it found.
Flaw allowForTheTuner(SoundView note, std::span<const Peak> steady, Measurement& measurement) {
    const Hertz pitch = measurement.firstPartial;
    const SoundView measured = note.part({}, measuringTime(pitch));
    if (const std::optional<Seconds> again = secondBlowIn(measured)) {
        Spectrum spectrum = measuringSpectrum(note.part({}, *again), pitch);
        removeLines(spectrum, steady);
        const StiffString guess{
            pitch, measurement.inharmonicity.value_or(typical::inharmonicity(midiPosition(pitch)))};
        measurement = measurePartials(spectrum, guess).value_or(measurement);
        return Flaw::SeveralBlows;
    }
    if (const std::optional<Cents> pull = pinMovementIn(measured, measurement)) {
        measurement.pitchUncertainty = std::max(measurement.pitchUncertainty, *pull / 2);
        measurement.inharmonicityUncertainty =
            std::max(measurement.inharmonicityUncertainty, inharmonicityDoubtOfAPull);
        return Flaw::MovingPin;
    }
    return Flaw::None;
}

std::optional<StiffString> stringIfSure(const std::optional<StringMatch>& match, Seconds heard) {
    if (!match || match->explained < 0.2) {
        return std::nullopt;
    }
    // Until a low note's partials have come apart, a few of them can pass for a higher note.
    const bool early = heard < glance;
    const bool sure = (match->string.firstPartial > Hertz{120} || heard >= lowNoteApart) &&
                      match->explained > (match->string.firstPartial > trebleFrom ? 0.3 : 0.55);
    return !early || sure ? std::optional(match->string) : std::nullopt;
}

} // namespace

std::optional<StiffString> glimpseString(SoundView note, SoundView before) {
    return stringIfSure(recognise(note, before).match, note.duration());
}

Impression impressionOf(SoundView note, SoundView before) {
    const Hearing hearing = recognise(note, before);
    return {stringIfSure(hearing.match, note.duration()),
            hearing.match && holdsTwoStrings(hearing.peaks, *hearing.match)};
}

std::optional<Note> hearNote(const Strike& strike, std::optional<PitchRange> expected) {
    const SoundView note = strike.note();
    if (note.duration() < Seconds{0.12}) {
        return std::nullopt;
    }
    const std::vector<Peak> steady = steadyLinesIn(strike);
    Hearing hearing = recognise(note, strike.before(), steady);
    if (expected) {
        if (Hearing hinted = recognise(note, strike.before(), steady, *expected); isCredible(hinted, hearing)) {
            hearing = std::move(hinted);
        }
    }
    if (!hearing.match || hearing.stale || hearing.match->explained < 0.12) {
        return std::nullopt;
    }
    const StiffString guess = hearing.match->string;
    Spectrum spectrum = measuringSpectrum(note, guess.firstPartial);
    removeLines(spectrum, steady);
    std::optional<Measurement> measurement = measurePartials(spectrum, guess);
    if (!measurement || measurement->clearance < Decibels{18} ||
        isImpostor(note, *measurement,
                   expected && guess.firstPartial >= expected->lowest &&
                       guess.firstPartial <= expected->highest)) {
        return std::nullopt;
    }
    Flaw flaw = flawOf(strike, hearing, *measurement);
    if (const Flaw spoilt = allowForTheTuner(note, steady, *measurement);
        spoilt != Flaw::None && (flaw == Flaw::None || flaw == Flaw::TooNoisy)) {
        flaw = spoilt;
    }
    return Note{std::move(*measurement), flaw, note.duration(),
                levelOf(note.part(Seconds{0}, Seconds{0.2}).samples)};
}

} // namespace railsback
