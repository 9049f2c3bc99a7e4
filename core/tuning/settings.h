#pragma once

#include "core/theory/temperament.h"
#include "core/tuning/end_stretch.h"
#include "core/tuning/entropy_variant.h"
#include "core/tuning/interval_fit.h"
#include "core/tuning/partial_levels.h"
#include "core/tuning/pitch_raise.h"

#include <cstdint>
#include <span>
#include <string_view>

namespace railsback {

struct Method {
    enum class Kind { Entropy, PaperEntropy, Octaves };

    /// As on the command line and in project files.
    std::string_view name = "entropy";
    Kind kind = Kind::Entropy;
    /// For Kind::Octaves.
    IntervalType interval;

    friend bool operator==(const Method&, const Method&) = default;

    [[nodiscard]] static std::span<const Method> all();
    [[nodiscard]] static std::optional<Method> named(std::string_view name);
};

/// A taste in stretch, for the entropy method.
struct Style {
    IntervalWeights weights;
    /// How far the entropy step may stray from the fit of the intervals: 0 not at all, 1 as usual.
    double freedom = 1;

    friend bool operator==(const Style&, const Style&) = default;

    [[nodiscard]] static std::span<const std::pair<std::string_view, Style>> all();
};

/// No hand edit or lock lies further from equal temperament.
inline constexpr Cents largestEdit{200};

struct TuningSettings {
    Method method;
    Hertz a4 = standardPitch;
    std::uint64_t seed = 1;
    /// Take B as it will be at the target pitch, not as it was measured.
    bool correctTension = false;
    /// This is a rough pass.
    bool overpull = false;
    OverpullRules overpullRules;
    Style style;
    PartialLevels levels = PartialLevels::Standard;
    /// Added after optimising, so that the curve follows a slider at once and no bound holds it back.
    EndStretch ends;
    /// For an octave type that passes into another in the treble.
    std::optional<Method> trebleMethod;
    /// Added after optimising, which would otherwise erase it.
    Temperament temperament;
    /// Targets that are given, temperament and all. The other keys are optimised around them.
    FixedKeys locks;
    /// Added by hand to single keys, after everything else.
    FixedKeys edits;
    EntropyVariant variant;

    friend bool operator==(const TuningSettings&, const TuningSettings&) = default;

    /// The offsets that the optimiser must leave: A4's, and the locks' without what is added afterwards.
    [[nodiscard]] FixedKeys fixedKeys(Compass compass) const;
    /// A key's target, given the optimiser's offset for it.
    [[nodiscard]] Cents targetOf(Key key, Cents stretch) const;
    /// Moves one key's target and no other. A4 stays: it is the concert pitch.
    void nudge(Key key, Cents by);
    /// Whether a whole keyboard is locked, as in a chart that was read back. The shortest have four octaves.
    [[nodiscard]] bool hasGivenTargets() const { return locks.size() >= 48; }

    /// Whether the optimiser would come to the same curve, so that only the chart need be made again.
    [[nodiscard]] bool givesSameCurveAs(TuningSettings other) const;
};

} // namespace railsback
