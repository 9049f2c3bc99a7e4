#pragma once

#include "core/dsp/random.h"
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
    /// Lengths of wire behind the bridge ring about a fifth above the top keys.
    bool hasDuplexScale = false;

    [[nodiscard]] static std::span<const DemoPiano> all();
    [[nodiscard]] static const DemoPiano* named(std::string_view name);

    [[nodiscard]] Inharmonicity inharmonicity(Key key) const;
    /// The unison's offsets average zero, so the recipe's string is the key's true pitch.
    [[nodiscard]] NoteRecipe recipe(Key key, std::uint64_t seed = 1) const;

private:
    [[nodiscard]] Cents offsetOf(Key key, Random& random) const;
    [[nodiscard]] std::vector<SympatheticLine> linesAlongside(Key key, Hertz firstPartial,
                                                              std::uint64_t seed) const;
};

} // namespace railsback
