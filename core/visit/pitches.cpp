#include "core/visit/pitches.h"

#include "core/base/statistics.h"
#include "core/live/aims.h"

namespace railsback {

namespace {

/// What `readingUncertainty` grows to at C8.
constexpr Cents topReadingUncertainty{3};
/// Empirical: two measurements of an untouched unison, by a take or by the live display, seldom differ by more
/// than these. The lowest strings sound sharp after a hard blow, and the highest beat.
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

std::map<Key, HeardPitch> pitchesFound(const Session& session) {
    std::map<Key, HeardPitch> found;
    std::set<Key> taken;
    for (const auto& [key, pitch] : session.readAsFound.asKeyValueRange()) {
        found[key] = {pitch, readingUncertainty + (topReadingUncertainty - readingUncertainty) *
                                                      ramp(key.midi, keys::C6.midi, keys::C8.midi)};
    }
    for (const Take& take : session.takes) {
        taken.insert(take.key);
    }
    for (const Key key : taken) {
        const Take* take = bestAmong(session.takes, key, {Take::When::AsFound});
        if (take != nullptr && take->note.isUsable() && !take->excluded &&
            ((take->note.flaw == Flaw::None && !take->isFromMusic()) || !found.contains(key))) {
            const Measurement measured = measurementOf(*take, session.takes);
            found[key] = {measured.firstPartial, measured.pitchUncertainty, measured.musicBlows};
        }
    }
    return found;
}

std::map<Key, HeardPitch> pitchesFoundAlone(const Session& session) {
    std::map<Key, HeardPitch> found = pitchesFound(session);
    std::erase_if(found, [](const auto& each) { return each.second.musicBlows > 0; });
    return found;
}

Readings pitchesStanding(const Session& session) {
    Readings found;
    for (const auto& [key, heard] : pitchesFound(session)) {
        found[key] = heard.pitch;
    }
    return supersededBy(found, session.heardSinceTuning.toStdMap());
}

Readings pitchesLeft(const Session& session) {
    Readings left;
    for (const Pass& pass : session.passes) {
        if (pass.kind == Pass::Kind::Rough) {
            left = supersededBy(left, pass.readings);
        } else if (pass.kind == Pass::Kind::Fine || !session.pinsTurned()) {
            for (const auto& [key, pitch] : pass.readings) {
                left[key] = pitch;
            }
        }
    }
    return left;
}

bool isLeftRough(const Session& session, Key key) {
    const auto last = std::find_if(session.passes.rbegin(), session.passes.rend(),
                                   [key](const Pass& pass) { return pass.readings.contains(key); });
    return last != session.passes.rend() && last->kind == Pass::Kind::Rough;
}

bool seemsTuned(const Session& session, Key key, Hertz pitch, const std::function<Hertz(Key)>& targetOf) {
    std::vector<Cents> neighbours;
    for (const auto& [other, heard] : pitchesFound(session)) {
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
