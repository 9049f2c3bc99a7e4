#pragma once

#include "core/music/key.h"
#include "core/synthesis/synthetic_note.h"

#include <string_view>

namespace railsback {

/// An invented instrument, somewhat out of tune, whose truth is known.
struct DemoPiano {
    std::string_view name;
    Key lastSingleString;
    Key lastBichord;
    Key lastWoundKey;
    /// B at the corners of the scale.
    Inharmonicity atA0;
    Inharmonicity atLastWound;
    Inharmonicity atFirstPlain;
    Inharmonicity atC4;
    Hertz soundboardCutoff;
    /// How far it has sunk, how far its keys have scattered, and how far the strings of a unison.
    Cents pitch;
    Cents scatter;
    Cents unisonScatter;

    [[nodiscard]] static std::span<const DemoPiano> all();
    [[nodiscard]] static const DemoPiano* named(std::string_view name);

    [[nodiscard]] Inharmonicity inharmonicity(Key key) const;
    /// The unison's offsets average zero, so the recipe's string is the key's true pitch.
    [[nodiscard]] NoteRecipe recipe(Key key, std::uint64_t seed = 1) const;
};

} // namespace railsback
