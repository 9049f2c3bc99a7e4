#pragma once

#include "core/measure/measurement.h"
#include "core/theory/key.h"
#include "core/theory/stiff_string.h"

#include <span>

namespace railsback {

/// Above this key, few partials sound and all pianos' strings are much alike.
inline constexpr Key highestTellingKey = keys::C6;
/// One key in twenty is measured badly, and one string may have been replaced.
inline constexpr std::size_t fewestKeysToTell = 5;

/// The note's B, if it is measured well enough to tell one piano from another.
[[nodiscard]] std::optional<Inharmonicity> tellingInharmonicityOf(const Measurement& measured);

/// One key's strings, as they were measured at two times.
struct StringChange {
    Key key;
    StiffString before;
    StiffString after;

    /// |ln(B after / B before)|, less what the change of tension may account for.
    [[nodiscard]] double size() const;
    /// Whether it is larger than is usual between two recordings of one piano.
    [[nodiscard]] bool isBeyondOnePiano() const;
};

/// Whether the inharmonicity agrees as it does on one piano. True also if there are too few keys to tell.
[[nodiscard]] bool areOfOnePiano(std::span<const StringChange> changes);

} // namespace railsback
