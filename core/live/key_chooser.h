#pragma once

#include "core/live/aims.h"

namespace railsback {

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
