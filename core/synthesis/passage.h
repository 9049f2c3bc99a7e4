#pragma once

#include "core/theory/key.h"

namespace railsback {

struct PlayedKey {
    Key key;
    Seconds start;
    Seconds held;
};

using Passage = std::vector<PlayedKey>;

/// Each group of keys together, one group after another.
[[nodiscard]] Passage inTurn(const std::vector<std::vector<Key>>& groups, Seconds each);
/// An octave of major thirds, whose beats should quicken evenly.
[[nodiscard]] Passage runOfThirds(Key lowest);
/// A cadence in that key's major, spread wide so that the stretch is heard.
[[nodiscard]] Passage cadence(Key tonic);

} // namespace railsback
