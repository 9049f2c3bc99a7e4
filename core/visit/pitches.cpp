#include "core/visit/pitches.h"

#include "core/base/statistics.h"
#include "core/live/aims.h"

namespace railsback {

namespace {

/// What `readingUncertainty` grows to at C8.
constexpr Cents topReadingUncertainty{3};
/// Empirical: two measurements of an untouched unison, by a recording or by the live display, seldom differ by
/// more than these. The lowest strings sound sharp after a hard blow, and the highest beat.
constexpr Cents leastPullInTheMiddle{4};
constexpr Cents leastPullAtTheBottom{8};
constexpr Cents leastPullAtTheTop{25};

/// A key that was tuned is off by less than this share of what its neighbours were.
constexpr double shareLeftByTuning = 0.25;

/// All readings of `later`, and the readings of `earlier` that have no later reading nearby.
Readings supersededBy(const Readings& earlier, const Readings& later) {
    Readings all = later;
    std::ranges::copy_if(earlier, std::inserter(all, all.end()), [&](const auto& each) {
        return later.lower_bound(each.first - neighbourhood) == later.upper_bound(each.first + neighbourhood);
    });
    return all;
}

} // namespace

std::map<Key, HeardPitch> pitchesFound(const Visit& visit) {
    std::map<Key, HeardPitch> found;
    std::set<Key> taken;
    for (const auto& [key, pitch] : visit.readAsFound.asKeyValueRange()) {
        found[key] = {pitch, readingUncertainty + (topReadingUncertainty - readingUncertainty) *
                                                      ramp(key.midi, keys::C6.midi, keys::C8.midi)};
    }
    for (const Recording& recording : visit.recordings) {
        taken.insert(recording.key);
    }
    for (const Key key : taken) {
        const Recording* recording = bestAmong(visit.recordings, key, {Recording::When::AsFound});
        if (recording != nullptr && recording->note.isUsable() && !recording->excluded &&
            ((recording->note.flaw == Flaw::None && !recording->isFromMusic()) || !found.contains(key))) {
            const Measurement measured = measurementOf(*recording, visit.recordings);
            found[key] = {measured.firstPartial, measured.pitchUncertainty, measured.musicBlows};
        }
    }
    return found;
}

std::map<Key, HeardPitch> pitchesFoundAlone(const Visit& visit) {
    std::map<Key, HeardPitch> found = pitchesFound(visit);
    std::erase_if(found, [](const auto& each) { return each.second.musicBlows > 0; });
    return found;
}

Readings pitchesStanding(const Visit& visit) {
    Readings found;
    for (const auto& [key, heard] : pitchesFound(visit)) {
        found[key] = heard.pitch;
    }
    return supersededBy(found, visit.heardSinceTuning.toStdMap());
}

Readings pitchesLeft(const Visit& visit) {
    Readings left;
    for (const Pass& pass : visit.passes) {
        if (pass.kind == Pass::Kind::Rough) {
            left = supersededBy(left, pass.readings);
        } else if (pass.kind == Pass::Kind::Fine || !visit.pinsTurned()) {
            for (const auto& [key, pitch] : pass.readings) {
                left[key] = pitch;
            }
        }
    }
    return left;
}

bool isLeftRough(const Visit& visit, Key key) {
    const auto last = std::find_if(visit.passes.rbegin(), visit.passes.rend(),
                                   [key](const Pass& pass) { return pass.readings.contains(key); });
    return last != visit.passes.rend() && last->kind == Pass::Kind::Rough;
}

bool seemsTuned(const Visit& visit, Key key, Hertz pitch, const std::function<Hertz(Key)>& targetOf) {
    std::vector<Cents> neighbours;
    for (const auto& [other, heard] : pitchesFound(visit)) {
        if (std::abs(other - key) <= neighbourhood) {
            neighbours.push_back(interval(targetOf(other), heard.pitch));
        }
    }
    if (neighbours.size() < 2) {
        return false;
    }
    const Cents region = abs(median(neighbours));
    return region > roughPassFrom && region < furthestRecognisedPull &&
           abs(interval(targetOf(key), pitch)) < std::min(region * shareLeftByTuning, roughPassFrom);
}

bool wasPulled(Key key, Hertz before, Hertz now, Hertz aim) {
    const Cents least =
        leastPullInTheMiddle +
        (leastPullAtTheBottom - leastPullInTheMiddle) * ramp(key.midi, (keys::A1 + 12).midi, keys::A0.midi) +
        (leastPullAtTheTop - leastPullInTheMiddle) * ramp(key.midi, (keys::C6 - 6).midi, keys::C8.midi);
    return abs(interval(before, now)) > least && abs(interval(aim, now)) < abs(interval(aim, before));
}

} // namespace railsback
