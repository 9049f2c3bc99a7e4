#pragma once

#include "core/theory/key.h"

#include <array>

namespace railsback {

/// The largest offset that a temperament may give a note. Beyond it a string would be slack or near breaking.
inline constexpr Cents furthestDegree{100};

struct Temperament {
    /// The name of a temperament whose offsets the user has typed in.
    static constexpr auto customName = "custom";

    std::string name = "equal";
    /// The offsets from equal temperament of the twelve notes from the key note up.
    std::array<Cents, 12> degrees{};
    /// The pitch class of its key note; 0 is C, where the historical ones are defined.
    int root = 0;

    friend bool operator==(const Temperament&, const Temperament&) = default;

    /// Equal temperament first, then the historical ones, derived from their fifths.
    [[nodiscard]] static const std::vector<Temperament>& all();
    [[nodiscard]] static std::optional<Temperament> named(std::string_view name);

    /// The key's offset from equal temperament, shifted so that every A has none and the concert pitch holds.
    [[nodiscard]] Cents offsetOf(Key key) const;
};

} // namespace railsback
