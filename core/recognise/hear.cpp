#include "core/recognise/hear.h"

#include "core/dsp/sample_loops.h"
#include "core/measure/measure.h"
#include "core/recognise/hearing.h"

namespace railsback {

namespace {

/// Clipping shows at a note's start as flat tops, which a later gain may have moved below full scale.
constexpr Seconds clippingTime{0.5};
/// Samples this near the highest or the lowest, as a share of their range, are flat: about one step of 16 bits.
constexpr float flatWithin = 2e-5F;
/// No unclipped wave has this share of flat samples.
constexpr double mostFlatShare = 0.002;
/// Empirical: a note measures as well as any if it lasts `longEnough` (or half its measuring time, if that is
/// less) and stands `clearOfNoise` above the noise floor.
constexpr Seconds longEnough{0.8};
constexpr Decibels clearOfNoise{28};
/// A pull on the lever smears the partials, so that their B is no more certain than the scale's trend.
constexpr double inharmonicityDoubtOfAPull = 0.1;
/// A finger on a key makes a noise up to this long before the hammer strikes.
constexpr Seconds fingerNoise{0.15};

bool isClipped(SoundView note) {
    const std::span<const float> attack = note.part({}, clippingTime).samples;
    const auto [low, high] = extremesOf(attack);
    const float margin = (high - low) * flatWithin;
    int flat = 0;
    for (std::size_t i = 1; i < attack.size(); ++i) {
        const bool top = std::min(attack[i], attack[i - 1]) >= high - margin;
        const bool bottom = std::max(attack[i], attack[i - 1]) <= low + margin;
        flat += top || bottom ? 1 : 0;
    }
    return flat > mostFlatShare * static_cast<double>(attack.size());
}

Flaw flawOf(const Blow& blow, const Recognition& heard) {
    if (blow.interrupted) {
        return Flaw::Interrupted;
    }
    if (heard.strings.size() == 2) {
        return Flaw::TwoKeys;
    }
    if (isClipped(blow.note())) {
        return Flaw::Clipped;
    }
    if (blow.note().duration() < std::min(longEnough, measuringTime(heard.measured->firstPartial) / 2)) {
        return Flaw::TooShort;
    }
    if (heard.maybeTwoKeys) {
        return Flaw::MaybeTwoKeys;
    }
    return heard.measured->clearance < clearOfNoise ? Flaw::TooNoisy : Flaw::None;
}

/// Corrects `measurement` for what a tuner may do during a note, and returns the flaw that it found. Of several
/// blows only the first is measured, since the later ones would shift each partial. A note whose tuning pin was
/// moving gets wider uncertainties.
Flaw allowForTheTuner(SoundView note, std::span<const Peak> steady, const StiffString& string,
                      Measurement& measurement, const NoteLimits& limits) {
    const SoundView measured = note.part({}, measuringTime(measurement.firstPartial));
    if (const std::optional<Seconds> again = secondBlowIn(measured, limits.secondBlow)) {
        const StiffString guess{measurement.firstPartial,
                                measurement.inharmonicity.value_or(string.inharmonicity)};
        measurement = measureString(note.part({}, *again), guess, steady).value_or(measurement);
        return Flaw::SeveralBlows;
    }
    if (const std::optional<Cents> pull = pinMovementIn(measured, measurement, limits.pin)) {
        measurement.pitchUncertainty = std::max(measurement.pitchUncertainty, *pull / 2);
        measurement.inharmonicityUncertainty =
            std::max(measurement.inharmonicityUncertainty, inharmonicityDoubtOfAPull);
        return Flaw::MovingPin;
    }
    return Flaw::None;
}

} // namespace

bool Refused::isWorthTelling(std::optional<Decibels> lastNote) const {
    return start > roomBlowWithin && duration > fingerNoise && reason != Refusal::NothingNew &&
           (!lastNote || level > *lastNote - aftermathBelow || reason == Refusal::SteadyTone);
}

tl::expected<Note, Refusal> hearNote(const Blow& blow, const Expectation& expected, const NoteLimits& limits) {
    const std::vector<Peak> steady = steadyLinesIn(blow, limits.steadyLines);
    const Recognition heard = recognise({blow.note(), blow.before()}, steady, expected, limits.recogniser);
    if (heard.refusal) {
        return tl::unexpected(*heard.refusal);
    }
    Note note{*heard.measured, flawOf(blow, heard), blow.note().duration(), blow.level()};
    const Flaw spoilt = allowForTheTuner(blow.note(), steady, heard.strings.front(), note.measurement, limits);
    if (spoilt == Flaw::None && note.isUsable()) {
        note.measurement = withoutStrayString(blow.note(), steady, note.measurement, limits.strayString)
                               .value_or(note.measurement);
    } else if (note.flaw == Flaw::None || note.flaw == Flaw::TooNoisy || note.flaw == Flaw::MaybeTwoKeys) {
        note.flaw = spoilt;
    }
    return note;
}

} // namespace railsback
