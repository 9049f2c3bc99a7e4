#pragma once

#include "core/music/key.h"

#include <array>

namespace railsback {

/// Further than this from its key, a string would be slack or near breaking.
inline constexpr Cents furthestDegree{100};

struct Temperament {
    /// The name of one whose offsets were typed in.
    static constexpr auto customName = "custom";

    std::string name = "equal";
    /// From equal temperament, for the twelve notes from its key note up.
    std::array<Cents, 12> degrees{};
    /// The pitch class of its key note; 0 is C, where the historical ones are defined.
    int root = 0;

    friend bool operator==(const Temperament&, const Temperament&) = default;

    /// Equal temperament first, then the historical ones, derived from their fifths.
    [[nodiscard]] static const std::vector<Temperament>& all();
    [[nodiscard]] static std::optional<Temperament> named(std::string_view name);

    /// Zero for every A, so that the concert pitch holds.
    [[nodiscard]] Cents offsetOf(Key key) const;
};

} // namespace railsback
