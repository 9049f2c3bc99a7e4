#include "core/compare/same_piano.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// Empirical: up to C6, the median change was at most 2.1 % between recordings of one piano, and at least 6.6 %
/// between two pianos (16 sets of 9 pianos). This lies between them. other_piano_test would show it wrong.
constexpr double mostChangeOnOnePiano = 0.04;
/// Two measurements that are each this uncertain typically differ by less than `mostChangeOnOnePiano`.
constexpr double mostUncertainty = 0.03;

} // namespace

std::optional<Inharmonicity> tellingInharmonicityOf(const Measurement& measured) {
    return measured.inharmonicityUncertainty <= mostUncertainty ? measured.inharmonicity : std::nullopt;
}

double StringChange::size() const {
    const double change = std::log(after.inharmonicity / before.inharmonicity);
    // Tension lowers B with the square of the pitch. A recorder's clock changes the pitch and leaves B.
    const double byTension = -2 * std::log(after.firstPartial / before.firstPartial);
    return std::abs(change - nearestBetween(0.0, byTension, change));
}

bool StringChange::isBeyondOnePiano() const {
    return size() > mostChangeOnOnePiano;
}

bool areOfOnePiano(std::span<const StringChange> changes) {
    std::vector<double> sizes;
    for (const StringChange& change : changes) {
        if (change.key <= highestTellingKey) {
            sizes.push_back(change.size());
        }
    }
    return sizes.size() < fewestKeysToTell || median(sizes) <= mostChangeOnOnePiano;
}

} // namespace railsback
