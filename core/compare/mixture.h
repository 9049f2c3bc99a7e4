#pragma once

#include "core/theory/key.h"
#include "core/theory/stiff_string.h"

#include <optional>
#include <span>
#include <vector>

namespace railsback {

/// One of a set of notes that were brought as one piano's.
struct BroughtNote {
    Key key;
    Hertz pitch;
    /// Only if it is measured well enough to tell one piano from another.
    std::optional<Inharmonicity> inharmonicity;
    /// Notes with the same number came in files that are named alike.
    int series = 0;
    /// In the order of the files.
    std::size_t place = 0;
};

/// By their place.
using Brought = std::vector<BroughtNote>;

/// The notes of each piano that they seem to be of.
[[nodiscard]] std::vector<Brought> sortIntoPianos(const Brought& notes);

/// On one piano: the keys that were recorded both before and after they got new strings, if there seem to be
/// any.
[[nodiscard]] std::optional<Compass> restrungSectionIn(std::span<const BroughtNote> notes);

} // namespace railsback
