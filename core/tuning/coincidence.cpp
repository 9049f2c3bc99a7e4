#include "core/tuning/coincidence.h"

#include "core/music/hearing.h"

namespace railsback {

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
