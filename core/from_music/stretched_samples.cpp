#include "core/from_music/stretched_samples.h"

namespace railsback {

namespace {

/// Below these keys B levels off towards the break, and above them it is too unsure.
constexpr Compass steadilyRising{keys::C4, keys::C6};
constexpr int furthestNeighbour = 2;
/// In ln B, and about the rise from one key to the next. Keys with a larger uncertainty can agree by chance.
constexpr double mostUncertaintyOfAPair = 0.08;
/// Empirical: neighbours agree this well in ln B in at most a fifth of the pairs on real pianos, and in half or
/// more on sampled ones.
constexpr double sameSampleWithin = 0.025;
constexpr double leastShareAlike = 0.4;
constexpr int fewestPairsAlike = 5;

} // namespace

bool hasStretchedSamples(const Measurements& measurements) {
    int pairs = 0;
    int alike = 0;
    std::optional<Key> last;
    for (const Key key : steadilyRising.keys()) {
        if (!measurements.compass().contains(key) || !measurements[key] || !measurements[key]->inharmonicity ||
            measurements[key]->inharmonicityUncertainty > mostUncertaintyOfAPair) {
            continue;
        }
        if (last && key - *last <= furthestNeighbour) {
            ++pairs;
            const double step =
                std::log(*measurements[key]->inharmonicity / *measurements[*last]->inharmonicity);
            alike += std::abs(step) < sameSampleWithin ? 1 : 0;
        }
        last = key;
    }
    return alike >= fewestPairsAlike && alike >= leastShareAlike * pairs;
}

} // namespace railsback
