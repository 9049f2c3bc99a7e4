#include "core/theory/stiff_string.h"

#include <algorithm>

namespace railsback {

Hertz StiffString::distanceToNearestPartial(Hertz frequency) const {
    return abs(frequency - partial(std::max(1, static_cast<int>(std::lround(partialNumberAt(frequency))))));
}

Cents partialSharpness(Inharmonicity inharmonicity, int number) {
    return {1200 * std::log2(stiffening(inharmonicity, number))};
}

} // namespace railsback
