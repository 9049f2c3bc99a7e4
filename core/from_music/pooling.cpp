#include "core/from_music/pooling.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

constexpr double deviationsOfAMove = 3;

struct Estimate {
    double value = 0;
    double uncertainty = 0;
};

/// The inverse-variance mean. The same strings in the same room give the same errors, so it is no more certain
/// than the better estimate.
Estimate joined(Estimate one, Estimate other) {
    const double ownVariance = square(one.uncertainty);
    const double sum = ownVariance + square(other.uncertainty);
    return {std::lerp(one.value, other.value, sum > 0 ? ownVariance / sum : 0.5),
            std::min(one.uncertainty, other.uncertainty)};
}

} // namespace

Measurement pooled(const Measurement& earlier, const Measurement& later) {
    const Cents apart = interval(earlier.firstPartial, later.firstPartial);
    if (!earlier.inharmonicity || !later.inharmonicity ||
        abs(apart).value >
            deviationsOfAMove * std::hypot(earlier.pitchUncertainty.value, later.pitchUncertainty.value)) {
        return later;
    }
    const Estimate pitch =
        joined({0, earlier.pitchUncertainty.value}, {apart.value, later.pitchUncertainty.value});
    const Estimate logB = joined({std::log(earlier.inharmonicity->value), earlier.inharmonicityUncertainty},
                                 {std::log(later.inharmonicity->value), later.inharmonicityUncertainty});
    const StiffString string{transposed(earlier.firstPartial, Cents{pitch.value}),
                             Inharmonicity{std::exp(logB.value)}};

    // The partials are those of the more certain measurement, and keep their displacements from the
    // stiff-string law.
    Measurement both = earlier.pitchUncertainty < later.pitchUncertainty ? earlier : later;
    const StiffString before{both.firstPartial, *both.inharmonicity};
    for (Partial& partial : both.partials) {
        partial.frequency =
            partial.frequency * (string.partial(partial.number) / before.partial(partial.number));
    }
    both.firstPartial = string.firstPartial;
    both.pitchUncertainty = {pitch.uncertainty};
    both.inharmonicity = string.inharmonicity;
    both.inharmonicityUncertainty = logB.uncertainty;
    both.musicBlows = earlier.musicBlows + later.musicBlows;
    return both;
}

} // namespace railsback
