#pragma once

#include "core/tuning/chart.h"
#include "core/tuning/coincidence.h"
#include "core/tuning/partial_levels.h"

namespace railsback {

/// Each key's first partial; empty for one that was not recorded, where the piano is taken as found.
using Pitches = PerKey<std::optional<Hertz>>;

[[nodiscard]] Pitches pitchesAsFound(const Scale& scale);
[[nodiscard]] Pitches pitchesOf(const Chart& chart);
[[nodiscard]] Pitches equalPitches(Compass compass, Hertz a4);

/// Two keys' partials that nearly meet.
struct PartialPair {
    IntervalType type;
    Hertz low;
    Hertz high;
    /// Both were measured; otherwise B says where they are.
    bool heard = false;

    /// Positive where the interval is wide.
    [[nodiscard]] Hertz beat() const { return high - low; }
    [[nodiscard]] Cents width() const { return interval(low, high); }
};

[[nodiscard]] std::optional<PartialPair> partialPair(const Scale& scale, const Pitches& pitches, Key low,
                                                     IntervalType type);

/// After Milivojević, Rajković and Milosavljević: all pairs among the first twenty partials that would
/// coincide in the just interval, and their mean aliquot frequency and cent errors.
struct TwoTone {
    std::vector<PartialPair> pairs;
    Hertz mafe;
    Cents mace;
};

[[nodiscard]] TwoTone twoTone(const Scale& scale, const Pitches& pitches, Key low, Key high);

/// Lower is better in each.
struct TuningFigures {
    /// Of the summed spectrum at the given levels, in nats; empty unless every key has a pitch.
    std::optional<double> entropy;
    /// The mean mistuning of the partials that meet in octaves, twelfths and double octaves.
    std::optional<Cents> purity;
    /// The RMS change from one major third's width to the next, and the fifth furthest from pure, from C3 to
    /// A4.
    std::optional<Cents> thirdsStep;
    std::optional<Cents> worstFifth;
    /// Enough keys have a pitch for these figures to be set beside those of a whole tuning.
    bool isComparable = false;
};

[[nodiscard]] TuningFigures figuresOf(const Scale& scale, const Pitches& pitches, Hertz a4,
                                      PartialLevels levels = PartialLevels::Standard);

} // namespace railsback
