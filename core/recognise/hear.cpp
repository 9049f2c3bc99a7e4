#include "core/recognise/hear.h"

#include "core/measure/measure.h"
#include "core/recognise/hearing.h"
#include "core/recognise/steady_lines.h"
#include "core/recognise/unsteady_notes.h"

namespace railsback {

namespace {

/// Clipping shows at a note's start as flat tops, at whatever level a later gain has left them. Samples are
/// flat within a step of 16 bits, and no unclipped wave has this share of them at its extremes.
constexpr Seconds clippingTime{0.5};
constexpr float flatWithin = 2e-5F;
constexpr double mostFlatShare = 0.002;
/// Empirical: a note this long, or half its measuring time, and this clear of the noise, measures as well as
/// any.
constexpr Seconds longEnough{0.8};
constexpr Decibels clearOfNoise{28};
/// A pull smears the partials, so that their B is no surer than the scale's trend.
constexpr double inharmonicityDoubtOfAPull = 0.1;
/// A finger on a key makes a noise up to this long before the hammer strikes.
constexpr Seconds fingerNoise{0.15};

bool isClipped(SoundView note) {
    const std::span<const float> attack = note.part({}, clippingTime).samples;
    const auto [low, high] = std::ranges::minmax(attack);
    const float margin = (high - low) * flatWithin;
    double flat = 0;
    for (std::size_t i = 1; i < attack.size(); ++i) {
        const bool top = std::min(attack[i], attack[i - 1]) >= high - margin;
        const bool bottom = std::max(attack[i], attack[i - 1]) <= low + margin;
        flat += top || bottom ? 1 : 0;
    }
    return flat > mostFlatShare * static_cast<double>(attack.size());
}

Flaw flawOf(const Strike& strike, const Recognition& heard) {
    if (strike.interrupted) {
        return Flaw::Interrupted;
    }
    if (heard.strings.size() == 2) {
        return Flaw::TwoKeys;
    }
    if (isClipped(strike.note())) {
        return Flaw::Clipped;
    }
    if (strike.note().duration() < std::min(longEnough, measuringTime(heard.measured->firstPartial) / 2)) {
        return Flaw::TooShort;
    }
    if (heard.maybeTwoKeys) {
        return Flaw::MaybeTwoKeys;
    }
    return heard.measured->clearance < clearOfNoise ? Flaw::TooNoisy : Flaw::None;
}

/// Measures only the first of several blows, whose echoes would shift each partial, and widens the doubt of a
/// note that was pulled. Returns which of the two it found.
Flaw allowForTheTuner(SoundView note, std::span<const Peak> steady, const StiffString& string,
                      Measurement& measurement) {
    const SoundView measured = note.part({}, measuringTime(measurement.firstPartial));
    if (const std::optional<Seconds> again = secondBlowIn(measured)) {
        const StiffString guess{measurement.firstPartial,
                                measurement.inharmonicity.value_or(string.inharmonicity)};
        measurement = measureString(note.part({}, *again), guess, steady).value_or(measurement);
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

} // namespace

bool Refused::isWorthTelling(std::optional<Decibels> lastNote) const {
    return start > roomStrikeWithin && duration > fingerNoise && reason != Refusal::NothingNew &&
           (!lastNote || level > *lastNote - aftermathBelow || reason == Refusal::SteadyTone);
}

tl::expected<Note, Refusal> hearNote(const Strike& strike, const Expectation& expected) {
    const std::vector<Peak> steady = steadyLinesIn(strike);
    const Recognition heard = recognise({strike.note(), strike.before()}, steady, expected);
    if (heard.refusal) {
        return tl::unexpected(*heard.refusal);
    }
    Note note{*heard.measured, flawOf(strike, heard), strike.note().duration(), strike.level()};
    if (const Flaw spoilt = allowForTheTuner(strike.note(), steady, heard.strings.front(), note.measurement);
        spoilt != Flaw::None &&
        (note.flaw == Flaw::None || note.flaw == Flaw::TooNoisy || note.flaw == Flaw::MaybeTwoKeys)) {
        note.flaw = spoilt;
    }
    return note;
}

} // namespace railsback
