#pragma once

#include "core/scale/scale.h"

namespace railsback {

/// Where a key's partials are looked for, and how they are combined into its pitch. What one blow finds can be
/// the starting point for the next.
struct StringPlan {
    struct Line {
        int number = 1;
        /// Its frequency while the key is on its aim: from the stored recording, or else from B.
        Hertz place;
        /// How far from that place it was found to lie, apart from the offset that all partials share.
        Cents displacement;
        /// How well its place is known.
        Cents uncertainty;
    };

    /// The string at the key's aim, with the B that gave the places.
    StiffString aimed;
    /// The B that fits the displacements.
    Inharmonicity found;
    /// The B of the stored recording. Empty for a key without one.
    std::optional<KnownInharmonicity> recorded;
    /// From the first partial on, without gaps.
    std::vector<Line> lines;
    /// The recording's pitch, and its Measurement::tensionRatio.
    Hertz recordedAt;
    double tensionRatio = 1;

    /// The recording's B is the less sure, the further the string's tension is from the one at which that B
    /// holds.
    [[nodiscard]] StringPlan forStringAt(Hertz pitch) const;

    /// Roughly how far from its aim the string was when `heard` was measured.
    [[nodiscard]] Cents offsetOf(const Measurement& heard) const;
};

/// 0 for a note with enough partials to average out the beat of any one. It rises to 1 just above C6, where a
/// note is one loud partial and a few brief ones.
[[nodiscard]] double trebleShare(Hertz firstPartial);

/// `heard` is a measurement of the key's first blow, and `recorded` its stored recording, if it has one.
[[nodiscard]] StringPlan planFor(Hertz rate, Hertz aim, const Measurement& heard,
                                 const std::optional<ScaleKey>& recorded);

} // namespace railsback
