#include "core/live/string_plan.h"

#include "core/base/statistics.h"
#include "core/theory/typical_piano.h"

namespace railsback {

namespace {

constexpr Hertz highestFollowed{9000};
/// Empirical: how far a clear partial lies off the stiff-string law. The soundboard moves each partial by about
/// the same number of hertz, which is many cents in the bass.
constexpr Cents usualDisplacement{0.2};
constexpr Hertz soundboardPull{0.1};
/// A short, wound string also leaves the law as a whole, by this share of a partial's sharpness.
constexpr double lawError = 0.005;
/// In the treble the upper partials are brief and uneven, and each lies this much further off than the last.
constexpr Cents trebleDisplacement{1};
/// As in the measurement of a recording, a partial's uncertainty grows between these levels: a faint one may
/// well be a phantom partial.
constexpr Decibels clearPartial{-30};
constexpr Decibels faintPartial{-60};
/// The uncertainty is multiplied by this for a partial that the stored recording lacks, since the chart does
/// not know where that partial lies.
constexpr double unrecordedFactor = 5;

/// A B that is this far off, as after a pull of 25 cents, disturbs the figure less than a loose B would.
constexpr double harmlessChangeOfB = 0.03;

Cents uncertaintyOf(Hertz place, const Partial* heard) {
    const double faintness =
        heard != nullptr ? ramp(heard->level.value, clearPartial.value, faintPartial.value) : 1;
    return {std::hypot(usualDisplacement.value, centsPerNeper * (soundboardPull / place)) *
            (1 + 2 * faintness)};
}

} // namespace

double trebleShare(Hertz firstPartial) {
    return ramp(midiPosition(firstPartial), (keys::C6 - 4).midi, (keys::C6 + 2).midi);
}

Cents StringPlan::offsetOf(const Measurement& heard) const {
    // In the bass, a short measurement's partials are more accurate than the first partial that is fitted to
    // them.
    std::vector<Weighed> offsets;
    for (const Partial& partial : heard.partials) {
        if (partial.number <= std::ssize(lines)) {
            const Line& line = lines[partial.number - 1];
            offsets.push_back({(interval(line.place, partial.frequency) - line.displacement).value,
                               amplitudeOf(partial.level)});
        }
    }
    return offsets.empty() ? interval(aimed.firstPartial, heard.firstPartial) : Cents{weightedMedian(offsets)};
}

StringPlan StringPlan::forStringAt(Hertz pitch) const {
    StringPlan plan = *this;
    if (plan.recorded) {
        // Tension lowers B with the square of the pitch. A recorder's clock changes the pitch and leaves B.
        const double change = std::max(std::abs(std::log(tensionRatio / square(pitch / recordedAt))),
                                       std::abs(std::log(tensionRatio)));
        plan.recorded->uncertainty =
            std::hypot(recorded->uncertainty, std::max(0.0, change - harmlessChangeOfB));
    }
    return plan;
}

StringPlan planFor(Hertz rate, Hertz aim, const Measurement& heard, const std::optional<ScaleKey>& recorded) {
    const Inharmonicity inharmonicity =
        recorded ? recorded->inharmonicity.value
                 : heard.inharmonicity.value_or(typical::inharmonicity(midiPosition(heard.firstPartial)));
    StringPlan plan{{aim, inharmonicity}, inharmonicity, knownInharmonicityOf(recorded)};
    if (recorded) {
        plan.recordedAt = recorded->measurement->firstPartial;
        plan.tensionRatio = recorded->measurement->tensionRatio;
    }
    for (int number = 1; number <= highestPartial; ++number) {
        const Partial* found = heard.partial(number);
        StringPlan::Line line{number, plan.aimed.partial(number)};
        line.uncertainty = uncertaintyOf(line.place, found);
        if (const Partial* stored = recorded ? recorded->measurement->partial(number) : nullptr) {
            line.place = aim * (stored->frequency / recorded->measurement->firstPartial);
            line.uncertainty = stored->uncertainty;
        } else if (recorded) {
            line.uncertainty = line.uncertainty * unrecordedFactor;
        } else {
            line.uncertainty += partialSharpness(inharmonicity, number) * lawError;
            line.uncertainty += trebleDisplacement * (trebleShare(aim) * (number - 1));
            line.displacement = found != nullptr
                                    ? interval(line.place, found->frequency) - interval(aim, heard.firstPartial)
                                    : Cents{};
        }
        if (number > 1 && line.place > std::min(highestFollowed, rate * 0.42)) {
            break;
        }
        plan.lines.push_back(line);
    }
    return plan;
}

} // namespace railsback
