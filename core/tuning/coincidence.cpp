#include "core/tuning/coincidence.h"

#include "core/theory/hearing.h"

#include <array>
#include <numeric>

namespace railsback {

IntervalType lowestCoincidence(int semitones) {
    static constexpr std::array<std::pair<int, int>, 12> just{
        {{1, 1}, {16, 15}, {9, 8}, {6, 5}, {5, 4}, {4, 3}, {7, 5}, {3, 2}, {8, 5}, {5, 3}, {7, 4}, {15, 8}}};
    const int above = just.at(semitones % 12).first << (semitones / 12);
    const int below = just.at(semitones % 12).second;
    return {semitones, above / std::gcd(above, below), below / std::gcd(above, below)};
}

Cents stretchForPure(const Scale& scale, Key low, IntervalType type) {
    return scale.keys[low].aboveFirst(type.lowPartial) -
           scale.keys[low + type.semitones].aboveFirst(type.highPartial) - Cents{100.0 * type.semitones};
}

Cents stretchForPureByLaw(const Scale& scale, Key low, IntervalType type) {
    return scale.keys[low].byLaw(type.lowPartial) - scale.keys[low + type.semitones].byLaw(type.highPartial) -
           Cents{100.0 * type.semitones};
}

std::vector<Coincidence> audibleCoincidences(const Scale& scale, Key low, IntervalType type) {
    std::vector<Coincidence> found;
    double total = 0;
    for (int order = 1; order * type.highPartial <= 6; ++order) {
        const IntervalType meeting = type.at(order);
        const Overtone* lower = scale.keys[low].overtone(meeting.lowPartial);
        const Overtone* upper = scale.keys[low + type.semitones].overtone(meeting.highPartial);
        if (lower != nullptr && upper != nullptr) {
            const Hertz frequency = transposed(equalTempered(low), lower->aboveFirst);
            found.push_back({stretchForPure(scale, low, meeting),
                             amplitudeOf(std::min(lower->level, upper->level) + aWeighting(frequency))});
            total += found.back().share;
        }
    }
    for (Coincidence& each : found) {
        each.share /= total;
    }
    return found;
}

} // namespace railsback
