#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// What a pass did to one key.
struct Pull {
    /// Its last figure before it was pulled, or its latest if it has not been. Empty if it was pulled unheard.
    std::optional<Hertz> before;
    /// Where its first pull left it, and the overpull that this aimed with. Only in a rough pass.
    std::optional<Hertz> pulledTo;
    Cents overpull;
    /// The place of that reading in the log.
    qsizetype position = 0;
    /// Its tuning pin was turned.
    bool turned = false;
};

/// The keys that the display has read in that pass.
[[nodiscard]] std::map<Key, Pull> pullsOf(const Visit& visit, int pass);

} // namespace railsback
