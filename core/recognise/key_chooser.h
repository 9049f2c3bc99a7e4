#pragma once

#include "core/scale/scale.h"

namespace railsback {

/// What is known of one key while the piano is tuned.
struct Aim {
    /// The target for its first partial, including any overpull.
    Hertz target;
    /// The pitch at which it was last heard, or is likely to stand.
    Hertz expected;
    /// What is known from its recording. Empty for a key that has to be measured as it is tuned.
    std::optional<ScaleKey> strings;
};

using Aims = PerKey<Aim>;

/// Which keys the display may go to: any key, those within two semitones of the present one, or none but the
/// present one.
enum class Following { AnyKey, NearbyKeys, ThisKeyOnly };

/// Decides which key a pitch belongs to, and whether the display may go there.
struct KeyChooser {
    Following following = Following::AnyKey;
    /// The key that is being tuned.
    Key key;

    [[nodiscard]] Key nearestTo(Hertz pitch, const Aims& aims) const;
    /// The key that the display is to show for this pitch. Empty if it may not go to that key.
    [[nodiscard]] std::optional<Key> accepted(Hertz pitch, const Aims& aims) const;
};

} // namespace railsback
