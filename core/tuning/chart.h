#pragma once

#include "core/scale/scale.h"
#include "core/tuning/curve.h"
#include "core/tuning/overpull.h"

namespace railsback {

struct TuningSettings;

/// What a technician needs to tune one key. Frequencies are the first partial's, unless they say otherwise.
struct ChartRow {
    Key key;
    /// As found.
    std::optional<Hertz> measured;
    /// From equal temperament at the chart's concert pitch, as is `targetOffset`.
    std::optional<Cents> measuredOffset;
    std::optional<Cents> measuredUncertainty;
    /// The blows behind `measured`, if that is from music.
    int musicBlows = 0;
    InharmonicityEstimate inharmonicity;
    bool inharmonicityMeasured = false;
    Hertz target;
    Cents targetOffset;
    /// The partial to listen to.
    int partial = 1;
    Hertz partialTarget;
    /// Only in a rough pass.
    std::optional<Cents> overpull;
    bool overpullCapped = false;
    /// Before the pass under way tuned it, and as the visit left it. Each is empty if the key was not heard
    /// then.
    std::optional<Hertz> standing;
    std::optional<Hertz> left;

    /// Fills in the key as found, and its B.
    void describe(const ScaleKey& strings, Hertz a4);
    /// Where the first partial is to be pulled in this pass.
    [[nodiscard]] Hertz aim() const { return transposed(target, overpull.value_or(Cents{})); }
};

struct Chart {
    Hertz a4 = standardPitch;
    PerKey<ChartRow> rows;
    /// It rests on no measured key: the curve is that of a typical piano.
    bool typical = false;
    /// The stretches of keys that lie so far from any measured one that their targets are guesses.
    std::vector<Compass> guessed;
    bool tuningHasBegun = false;
    /// Each key may be named one too low, and the piano then stands a semitone lower.
    bool semitoneOpen = false;
    /// Only in a rough pass.
    std::optional<OverpullPlan> overpull;
    KnownKind kind;
    /// The curve has pure octaves in place of the entropy method's, as the instrument is a harpsichord.
    bool harpsichordOctaves = false;
    /// The curve has pure octaves in place of any method's, as the partials are harmonic.
    bool unstretched = false;
    /// From the first to the last key at which the entropy method's curve lies at or near one of its bounds.
    std::optional<Compass> nearBassLimit;
    std::optional<Compass> nearTrebleLimit;

    /// The piano's own A4 as found, standing or left. Empty if no key has such a pitch.
    [[nodiscard]] std::optional<Hertz> pitchBy(std::optional<Hertz> ChartRow::*which) const;
};

/// The customary partial for the key's register, or the nearest that sounds well if that one is weak.
[[nodiscard]] int listeningPartial(Key key, const ScaleKey& strings);

[[nodiscard]] Chart makeChart(const Scale& scale, const Curve& curve, const TuningSettings& settings);

/// The same chart, with the keys standing at these pitches.
[[nodiscard]] Chart standingAt(Chart chart, const Readings& pitches);

/// How far the region around each key stands below its targets. A single slipped string does not count.
[[nodiscard]] PerKey<Cents> regionalFlatness(const Chart& chart);

} // namespace railsback
