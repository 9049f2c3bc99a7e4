#pragma once

#include "core/dsp/sound.h"
#include "core/synthesis/coupled_strings.h"
#include "core/theory/stiff_string.h"

#include <cstdint>
#include <optional>

namespace railsback {

/// A length of wire that rings along with a note, as one line with no partials.
struct SympatheticLine {
    Hertz frequency;
    /// At the blow, against the note's loudest partial.
    Decibels level;
    /// The time in which its amplitude falls by a factor of e.
    Seconds decay;
};

struct NoteRecipe {
    StiffString string;
    std::vector<UnisonString> unison{UnisonString{}};
    /// Nakamura's R / sqrt(L/C), for the first partial.
    double impedanceRatio = 2e-4;
    /// Below this the soundboard radiates less and less.
    Hertz soundboardCutoff{90};
    /// The hammer's thump and the room's hiss, against the note's peak.
    Decibels thump{-22};
    Decibels hiss{-80};
    /// Phantom partials lie at the sums of two neighbouring partials. This is their level from the 20th up,
    /// against the true partials beside them.
    std::optional<Decibels> phantoms;
    /// Duplex scales and undamped strings.
    std::vector<SympatheticLine> alongside;
    /// The length of the silence before the blow.
    Seconds lead{0.1};
    Seconds length{4};
    Hertz rate{44100};
    std::uint64_t seed = 1;
};

/// A struck note whose peak is at half of full scale.
[[nodiscard]] Sound synthesise(const NoteRecipe& recipe);

} // namespace railsback
