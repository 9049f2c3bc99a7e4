#include "core/visit/pitches.h"

#include "core/measure/key_pitch.h"

#include <QSet>

namespace railsback {

namespace {

using Pin = Observation::Pin;

using Latest = std::map<Key, Observation>;

/// The log without the recordings that are unusable or that the user has excluded.
std::vector<Observation> evidenceOf(const Visit& visit) {
    QSet<QUuid> leftOut;
    for (const Recording& recording : visit.recordings) {
        if (recording.excluded || !recording.note.isUsable()) {
            leftOut << recording.id;
        }
    }
    std::vector<Observation> evidence;
    std::ranges::copy_if(visit.log, std::back_inserter(evidence),
                         [&](const Observation& each) { return !leftOut.contains(each.id); });
    return evidence;
}

template <typename Condition>
void eraseNeighbours(Latest& latest, Key key, Condition isOutdated) {
    for (auto each = latest.lower_bound(key - neighbourhood);
         each != latest.upper_bound(key + neighbourhood);) {
        each = isOutdated(each->second) ? latest.erase(each) : std::next(each);
    }
}

enum class Pulled { AsRead, UntilRefuted };

Latest latestIn(std::span<const Observation> log, Pulled pulled) {
    const auto isOfARaise = [](const Observation& each) {
        return each.overpull || each.pin == Pin::TurnedUnheard;
    };
    std::map<int, std::set<Key>> raised;
    for (const Observation& each : log) {
        if (isOfARaise(each)) {
            raised[each.pass].insert(each.key);
        }
    }
    Latest latest;
    // The keys that have been heard since the first pin was turned, and those pulled in the present pass.
    std::set<Key> heardSinceTuning;
    std::set<std::pair<int, Key>> pulledKeys;
    for (const Observation& now : log) {
        if (isOfARaise(now) && std::ssize(raised[now.pass]) >= fewestKeysOfARaise) {
            eraseNeighbours(latest, now.key, [&](const Observation& old) {
                return old.pass < now.pass ||
                       (now.overpull ? !old.isReading() : !heardSinceTuning.contains(old.key));
            });
        }
        // The figure of the next key up, before its pull, says nothing against those that are done.
        if (pulled == Pulled::UntilRefuted && !now.overpull) {
            const bool isHeardAgain = !now.isReading() || pulledKeys.contains({now.pass, now.key});
            eraseNeighbours(latest, now.key, [&](const Observation& old) {
                return old.overpull && (isHeardAgain || old.pass < now.pass);
            });
        }
        if (now.isTurned() || !heardSinceTuning.empty()) {
            heardSinceTuning.insert(now.key);
        }
        if (now.overpull) {
            pulledKeys.insert({now.pass, now.key});
        }
        latest.insert_or_assign(now.key, now);
    }
    return latest;
}

Readings standingAfter(std::span<const Observation> log) {
    Readings standing;
    for (const auto& [key, latest] : latestIn(log, Pulled::UntilRefuted)) {
        standing[key] = latest.settledPitch();
    }
    return standing;
}

} // namespace

std::map<Key, HeardPitch> pitchesFound(const Visit& visit) {
    std::map<Key, HeardPitch> found;
    QSet<QUuid> untouched;
    std::set<Key> recorded;
    for (const Observation& each : visit.log) {
        if (each.pin == Pin::Untouched && each.isReading()) {
            found.insert({each.key, {each.pitch, each.uncertainty}});
        } else if (each.pin == Pin::Untouched) {
            untouched << each.id;
            recorded.insert(each.key);
        }
    }
    // A single note without a flaw outranks the display's first figure, and that outranks all else.
    for (const Key key : recorded) {
        const Recording* best = bestAmong(visit.recordings, key,
                                          [&](const Recording& each) { return untouched.contains(each.id); });
        if (best != nullptr && best->note.isUsable() && !best->excluded &&
            ((best->note.flaw == Flaw::None && !best->isFromMusic()) || !found.contains(key))) {
            const Measurement measured = measurementOf(*best, visit.recordings);
            found[key] = {pitchOf(key, measured), measured.pitchUncertainty, measured.musicBlows};
        }
    }
    return found;
}

std::map<Key, HeardPitch> pitchesFoundAlone(const Visit& visit) {
    std::map<Key, HeardPitch> found = pitchesFound(visit);
    std::erase_if(found, [](const auto& each) { return each.second.musicBlows > 0; });
    return found;
}

std::map<Key, Observation> lastObservations(const Visit& visit) {
    return latestIn(evidenceOf(visit), Pulled::AsRead);
}

Readings pitchesLeft(const Visit& visit) {
    const Latest latest = lastObservations(visit);
    Readings left;
    for (const Observation& each : visit.log) {
        if (each.isReading() && latest.contains(each.key)) {
            left[each.key] = latest.at(each.key).pitch;
        }
    }
    return left;
}

bool isLeftRough(const Visit& visit, Key key) {
    const auto last = std::find_if(visit.log.rbegin(), visit.log.rend(),
                                   [key](const Observation& each) { return each.key == key; });
    return last != visit.log.rend() && last->isReading() && visit.passes[last->pass] == Pass::Kind::Rough;
}

Readings pitchesStanding(const Visit& visit) {
    return standingAfter(evidenceOf(visit));
}

Readings pitchesBeforeThisPass(const Visit& visit) {
    const std::vector<Observation> log = evidenceOf(visit);
    const auto isReadInThisPass = [&](const Observation& each) {
        return each.isReading() && each.pass == visit.pass() && visit.passes.back() != Pass::Kind::Check;
    };
    Readings before = standingAfter({log.begin(), std::ranges::find_if(log, isReadInThisPass)});
    // A rough pass lowers the keys ahead of it. A fine one finds each where it stood.
    if (visit.passes.back() == Pass::Kind::Fine) {
        std::for_each(log.rbegin(), log.rend(), [&](const Observation& each) {
            if (isReadInThisPass(each)) {
                before[each.key] = each.pitch;
            }
        });
    }
    return before;
}

QList<Pass> passesOf(const Visit& visit) {
    QList<Pass> passes;
    for (const Pass::Kind kind : visit.passes) {
        passes << Pass{kind};
    }
    for (const Observation& each : evidenceOf(visit)) {
        Pass& pass = passes[each.pass];
        if (each.isReading() || pass.readings.contains(each.key)) {
            pass.readings[each.key] = each.pitch;
        }
        if (each.inTune) {
            pass.lastInTune[each.key] = each.pitch;
        }
    }
    return passes;
}

Readings lastReadings(const Visit& visit) {
    return passesOf(visit).back().readings;
}

void notePitchesFound(Scale& scale, const Visit& visit) {
    const std::map<Key, HeardPitch> found = pitchesFound(visit);
    for (const Key key : scale.compass().keys()) {
        scale.keys[key].found = found.contains(key) ? std::optional(found.at(key)) : std::nullopt;
    }
}

ComparedVisit compared(const Visit& visit, Scale strings) {
    notePitchesFound(strings, visit);
    ComparedVisit result{std::move(strings), pitchesLeft(visit), visit.wasTuned(),
                         visit.strings == Visit::Strings::Doubted};
    const std::map<Key, HeardPitch> found = pitchesFound(visit);
    for (const auto& [key, last] : lastObservations(visit)) {
        // Of several hearings of an untouched key, the best is the one that the tables show.
        const bool isAsFound = last.pin == Pin::Untouched && found.contains(key) && !result.left.contains(key);
        result.last[key] = {isAsFound ? found.at(key) : HeardPitch{last.settledPitch(), last.uncertainty}};
    }
    return result;
}

} // namespace railsback
