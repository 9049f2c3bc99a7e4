#pragma once

#include "core/scale/scale.h"

namespace railsback {

/// What is known of one key while the piano is tuned.
struct Aim {
    /// For its first partial, with any overpull.
    Hertz target;
    /// Where it was last heard, or is likely to be.
    Hertz expected;
    /// Empty for a key that has to be measured as it is tuned.
    std::optional<ScaleKey> strings;
};

using Aims = PerKey<Aim>;

enum class Following { Automatic, Stepwise, Locked };

/// Decides which key a pitch belongs to, and whether the display may go there.
struct KeyChooser {
    Following following = Following::Automatic;
    /// The one being tuned.
    Key key;

    [[nodiscard]] Key nearestTo(Hertz pitch, const Aims& aims) const;
    /// Empty where the display may not follow.
    [[nodiscard]] std::optional<Key> accepted(Hertz pitch, const Aims& aims) const;
};

} // namespace railsback
