#pragma once

#include "core/scale/scale.h"

namespace railsback {

/// Where a key's partials are looked for, and how they add up to its pitch. Each blow hands it on to the next.
struct StringPlan {
    struct Line {
        int number = 1;
        /// Where it lies while the key is on its aim: by the stored take, or else by B.
        Hertz place;
        /// Where it was found to lie, from that place.
        Cents displacement;
        /// How well its place is known.
        Cents uncertainty;
    };

    /// At the key's aim, with the B that gave the places.
    StiffString aimed;
    /// The B that fits the displacements.
    Inharmonicity found;
    /// Empty for a key with no stored take.
    std::optional<KnownInharmonicity> recorded;
    /// From the first partial on, without gaps.
    std::vector<Line> lines;

    /// Roughly how far from its aim the string was when this was measured.
    [[nodiscard]] Cents offsetOf(const Measurement& heard) const;
};

/// 0 for a note with partials enough to outvote any one's beat, and 1 from just above C6, where a note is one
/// loud partial and a few brief ones.
[[nodiscard]] double trebleShare(Hertz firstPartial);

/// `heard` is a measurement of the key's first blow, and `recorded` its stored take, if it has one.
[[nodiscard]] StringPlan planFor(Hertz rate, Hertz aim, const Measurement& heard,
                                 const std::optional<ScaleKey>& recorded);

} // namespace railsback
