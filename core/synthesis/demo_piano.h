#pragma once

#include "core/dsp/random.h"
#include "core/synthesis/synthetic_note.h"
#include "core/theory/key.h"

#include <string_view>

namespace railsback {

/// An invented instrument, somewhat out of tune, whose true pitches and B are known.
struct DemoPiano {
    std::string_view name;
    Key lastSingleString;
    Key lastBichord;
    Key lastWoundKey;
    /// B at four keys, from which that of the others is derived.
    Inharmonicity atA0;
    Inharmonicity atLastWound;
    Inharmonicity atFirstPlain;
    Inharmonicity atC4;
    Hertz soundboardCutoff;
    /// The whole piano's offset from A440.
    Cents pitch;
    /// The standard deviations of the keys' pitches, and of the strings within a unison.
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
    [[nodiscard]] std::vector<SympatheticLine> sympatheticLinesOf(Key key, Hertz firstPartial,
                                                                  std::uint64_t seed) const;
};

} // namespace railsback
