#pragma once

#include "core/music/units.h"

namespace railsback {

/// A string whose partial n lies at f1 · n · sqrt((1 + B n²) / (1 + B)).
struct StiffString {
    Hertz firstPartial;
    Inharmonicity inharmonicity;

    [[nodiscard]] Hertz partial(int number) const;
    /// The inverse of partial(), with its fraction.
    [[nodiscard]] double partialNumberAt(Hertz frequency) const;
    [[nodiscard]] Hertz distanceToNearestPartial(Hertz frequency) const;
};

/// The string of that stiffness whose partial `number` lies at `frequency`.
[[nodiscard]] StiffString stringThrough(int number, Hertz frequency, Inharmonicity inharmonicity);

/// How far a partial lies above the harmonic of the same number.
[[nodiscard]] Cents partialSharpness(Inharmonicity inharmonicity, int number);

/// The B that puts two partials where they are. Negative if they are closer than harmonics.
[[nodiscard]] Inharmonicity inharmonicityFromTwoPartials(int lowNumber, Hertz low, int highNumber, Hertz high);

} // namespace railsback
