#include "core/visit/tuning_pins.h"

#include "core/base/statistics.h"
#include "core/live/aims.h"
#include "core/visit/pitches.h"

namespace railsback {

namespace {

/// A key that was tuned is off by less than this share of what its neighbours were.
constexpr double shareLeftByTuning = 0.25;

/// How far the keys around this one were found from their targets; 0 if fewer than two were heard.
Cents distanceOfRegion(const Visit& visit, Key key, const TargetOf& targetOf) {
    std::vector<Cents> neighbours;
    for (const auto& [other, heard] : pitchesFound(visit)) {
        if (std::abs(other - key) <= neighbourhood) {
            neighbours.push_back(interval(targetOf(other), heard.pitch));
        }
    }
    return neighbours.size() < 2 ? Cents{} : abs(median(neighbours));
}

/// Until tuning begins it is the pitch as found, so that small pulls add up.
std::optional<Hertz> pitchToCompareWith(const Visit& visit, Key key, Hertz now) {
    if (!visit.tuningHasBegun()) {
        const std::map<Key, HeardPitch> found = pitchesFoundAlone(visit);
        return found.contains(key) ? std::optional(found.at(key).pitch) : std::nullopt;
    }
    const auto last = std::find_if(visit.log.rbegin(), visit.log.rend(), [key](const Observation& each) {
        return each.key == key && each.source != Observation::Source::Music;
    });
    // It may have lost any part of its overpull by itself.
    return last != visit.log.rend() ? std::optional(nearestBetween(last->pitch, last->settledPitch(), now))
                                    : std::nullopt;
}

} // namespace

bool wasPulled(Key key, Hertz before, Hertz now, Hertz aim) {
    return abs(interval(before, now)) > leastPullOf(key) &&
           abs(interval(aim, now)) < abs(interval(aim, before));
}

bool seemsTuned(const Visit& visit, Key key, Cents fromItsAim, const TargetOf& targetOf) {
    const Cents region = distanceOfRegion(visit, key, targetOf);
    return region > roughPassFrom && region < furthestRecognisedPull &&
           abs(fromItsAim) < std::min(region * shareLeftByTuning, roughPassFrom);
}

Observation::Pin pinSinceLastHeard(const Visit& visit, Key key, Hertz pitch, Hertz aim,
                                   const TargetOf& targetOf) {
    using Pin = Observation::Pin;
    const std::optional<Hertz> before = pitchToCompareWith(visit, key, pitch);
    if (before && wasPulled(key, *before, pitch, aim)) {
        return distanceOfRegion(visit, key, targetOf) > roughPassFrom ? Pin::TurnedUnheard : Pin::Turned;
    }
    // An old piano has a key in tune here and there among flat ones, so that alone is no sign of tuning.

    return !before && visit.wasTuned() && seemsTuned(visit, key, interval(aim, pitch), targetOf)
               ? Pin::TurnedUnheard
               : Pin::Unknown;
}

} // namespace railsback
