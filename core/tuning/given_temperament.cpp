#include "core/tuning/given_temperament.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// A smooth curve leaves a few tenths of a cent in each note. The named temperaments differ by 2 cents or more.
constexpr Cents sameOffsetWithin{0.9};
constexpr std::size_t fewestOctaves = 2;

using Offsets = std::array<Cents, 12>;

/// Each note's median distance from the mean of the octave around it, in which any temperament cancels out.
std::optional<Offsets> offsetsIn(const FixedKeys& targets) {
    std::array<std::vector<Cents>, 12> distances;
    for (const auto& [key, target] : targets) {
        Cents sum;
        int count = 0;
        for (auto other = targets.lower_bound(key - 6); other != targets.upper_bound(key + 6);
             ++other, ++count) {
            // The two ends are the same note.
            sum += other->second * (std::abs(other->first - key) == 6 ? 0.5 : 1);
        }
        if (count == 13) {
            distances.at(key.pitchClass()).push_back(target - sum / 12);
        }
    }
    if (std::ranges::any_of(distances, [](const auto& each) { return each.size() < fewestOctaves; })) {
        return std::nullopt;
    }
    Offsets offsets;
    std::ranges::transform(distances, offsets.begin(), median<Cents>);
    return offsets;
}

bool fits(const Temperament& temperament, const Offsets& offsets) {
    Offsets misses;
    for (int note = 0; note < 12; ++note) {
        misses.at(note) = offsets.at(note) - temperament.offsetOf(keys::C4 + note);
    }
    return std::ranges::max(misses) - std::ranges::min(misses) < sameOffsetWithin * 2;
}

} // namespace

Temperament temperamentIn(const FixedKeys& targets) {
    const std::optional<Offsets> offsets = offsetsIn(targets);
    if (!offsets) {
        return {};
    }
    for (int root = 0; root < 12; ++root) {
        for (Temperament named : Temperament::all()) {
            named.root = root;
            if (fits(named, *offsets)) {
                return named;
            }
        }
    }
    Temperament custom{Temperament::customName};
    std::ranges::transform(*offsets, custom.degrees.begin(), [](Cents each) {
        return std::clamp(Cents{std::round(each.value * 10) / 10}, -furthestDegree, furthestDegree);
    });
    return custom;
}

} // namespace railsback
