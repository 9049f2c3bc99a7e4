#include "core/live/key_chooser.h"

#include "core/base/statistics.h"

#include <algorithm>
#include <utility>

namespace railsback {

namespace {

/// A key is considered for a pitch this near to where it is expected or aimed.
constexpr Cents keyReach{150};
/// The key of the last blow is considered for a pitch this near to that blow's.
constexpr Cents furthestPullBetweenBlows{250};
/// A slack string that lies lower gives no note to speak of.
constexpr Cents slackestString{1150};
/// While the display follows one key only, a neighbour that stands this near to that key's target must not pass
/// for it.
constexpr Cents nearTarget{25};
constexpr int longestStep = 2;

// These are differences of cost, which is a natural logarithm of odds.
/// A key that says "pull on" must be this much likelier, 30 to 1, than a tuned key that says "stop". To show
/// an untuned key as in tune costs a moment, and to show a tuned one as flat costs a string. Once it is shown,
/// half the margin keeps it.
constexpr double safetyMargin = 3.4;
/// A blow is kept only if no other account of it is this near, 12 to 1.
constexpr double doubtMargin = 2.5;
/// Within one blow the display changes its key only for odds of 2 to 1, so that it does not flicker.
constexpr double flickerMargin = 0.7;
/// As much as a pull far past the aim, and a rest there, can count against the key that is shown.
constexpr double refutedByAPull = 7;
/// The cost of a key that is first heard about 15 and about 60 cents from where it was expected.
constexpr double costOfAnExpectedPitch = 5.3;
constexpr double costOfAStrayPitch = 7.3;
/// Paths that are less likely by this much are dropped.
constexpr double beamWidth = 14;

KeyHistory renamed(const KeyHistory& history, int semitones, Compass compass) {
    const auto shifted = [&](std::optional<Key> key) {
        return key && compass.contains(*key + semitones) ? std::optional(*key + semitones) : std::nullopt;
    };
    KeyHistory result = history;
    result.keys.clear();
    for (const auto& [key, memory] : history.keys) {
        if (shifted(key)) {
            result.keys[*shifted(key)] = memory;
        }
    }
    result.key = shifted(history.key);
    result.lastPulled = shifted(history.lastPulled);
    return result;
}

} // namespace

void KeyChooser::follow(Following following, Key key) {
    m_following = following;
    m_key = key;
}

void KeyChooser::choose(Key key, const Aims& aims) {
    const auto meant = std::ranges::find(m_candidates, key, &Candidate::key);
    // If the last blows may have been of that key, then they were.
    if (m_blow && meant != m_candidates.end() && meant->cost < m_candidates.front().cost + 2 * safetyMargin) {
        m_candidates = {*meant};
    }
    endBlow(aims);
    m_paths.resize(1);
    m_key = key;
    m_chosen = true;
}

void KeyChooser::reconcile(const Aims& old, const Aims& aims) {
    const bool sameHearing =
        old.firstHeard && aims.firstHeard && old.firstHeard->second == aims.firstHeard->second;
    const int shift = sameHearing ? aims.firstHeard->first - old.firstHeard->first : 0;
    if (old.compass() != aims.compass() || old.pass != aims.pass || (old.firstHeard && !aims.firstHeard)) {
        m_blow.reset();
        m_paths.assign(1, {});
    } else if (shift != 0 || (aims.firstHeard && !old.firstHeard)) {
        // From here on the visit's names hold.
        m_paths = {{renamed(m_paths[m_blow ? m_candidates.front().path : 0].history, shift, aims.compass())}};
        m_key = std::clamp(m_key + shift, aims.compass().lowest, aims.compass().highest);
        if (m_blow) {
            m_candidates = {{m_key}};
        }
    }
}

std::vector<Key> KeyChooser::keysNear(Hertz pitch, const Aims& aims) const {
    std::vector<Key> keys = aims.compass().keys();
    const Key nearest =
        std::ranges::min(keys, std::less{}, [&](Key each) { return aims[each].distanceTo(pitch); });
    std::erase_if(keys, [&](Key each) {
        const auto wasNear = [&](const Path& path) {
            const auto memory = path.history.keys.find(each);
            return memory != path.history.keys.end() &&
                   abs(interval(memory->second.pitch, pitch)) < furthestPullBetweenBlows;
        };
        const bool isFollowed = each == m_key && m_following == Following::ThisKeyOnly;
        return each != nearest && !isFollowed && each != aims.asked &&
               aims[each].distanceTo(pitch) > keyReach && std::ranges::none_of(m_paths, wasNear);
    });
    return keys;
}

double KeyChooser::costOf(Key key, std::size_t path, const Aims& aims) const {
    const KeyOdds odds = oddsAfter(path, aims);
    const bool isOnlyKey = m_following == Following::ThisKeyOnly;
    const double playing = !isOnlyKey && !m_chosen ? odds.ofPlaying(key, m_blow->time)
                           : key == m_key          ? 1
                           : isOnlyKey             ? m_habits.besideOnlyKey
                                                   : m_habits.besideChosenKey;
    const double pitch = isOnlyKey && key == m_key ? odds.ofSlackString(key, m_blow->firstPitch, m_blow->time)
                                                   : odds.ofPitch(key, m_blow->firstPitch, m_blow->time);
    return m_paths[path].cost - std::log(playing * pitch * odds.ofStrings(key, *m_blow));
}

KeyChoice KeyChooser::hear(const BlowEvidence& blow, const Aims& aims) {
    const bool isNew = !m_blow || m_blow->time != blow.time;
    if (isNew) {
        endBlow(aims);
    }
    m_blow = blow;

    const bool isAsked = aims.asked && !m_paths.front().history.key && m_following != Following::ThisKeyOnly &&
                         mayBeTheAskedKey(interval(aims[*aims.asked].target, blow.firstPitch));
    m_candidates.clear();
    for (const Key key : isAsked ? std::vector{*aims.asked} : keysNear(blow.firstPitch, aims)) {
        Candidate best{key, 0, INFINITY};
        for (std::size_t path = 0; path < m_paths.size(); ++path) {
            if (const double cost = costOf(key, path, aims); cost < best.cost) {
                best = {key, path, cost};
            }
        }
        m_candidates.push_back(best);
    }
    std::ranges::stable_sort(m_candidates, std::less{}, &Candidate::cost);
    if (const auto shown = std::ranges::find(m_candidates, m_key, &Candidate::key);
        !isNew && shown != m_candidates.end() && shown->cost < m_candidates.front().cost + flickerMargin) {
        std::rotate(m_candidates.begin(), shown, shown + 1);
    }
    preferSafeCandidate(aims);

    const Candidate& chosen = m_candidates.front();
    const KeyHistory& before = m_paths[chosen.path].history;
    KeyChoice choice{.key = chosen.key,
                     .accepted = mayGoTo(chosen, aims),
                     .memory = oddsAfter(chosen.path, aims).after(chosen.key, blow),
                     .since = sinceOf(chosen),
                     .firstPitch = staysOnItsKey(chosen) ? before.firstPitch : blow.firstPitch};
    // A string that has been pulled too far is kept only if nothing that such a pull can outweigh speaks
    // against it.
    const double margin =
        interval(aims[chosen.key].aim(), blow.lastPitch) > tooFarFrom ? refutedByAPull : doubtMargin;
    // Two accounts that only name the same blows a semitone apart leave no doubt about whose sound this is.
    for (const Candidate& other : std::span(m_candidates).subspan(1)) {

        const bool isOverruled = other.cost < chosen.cost - flickerMargin;
        if (!choice.rival && other.cost < chosen.cost + margin &&
            (m_following == Following::ThisKeyOnly ? isOverruled : sinceOf(other) != choice.since)) {
            choice.rival = other.key;
        }
    }
    if (choice.accepted) {
        m_key = choice.key;
    } else {
        dropBlow();
    }
    return choice;
}

double KeyChooser::surpriseAt(const Candidate& candidate, const Aims& aims) const {
    const double cost =
        -std::log(oddsAfter(candidate.path, aims).ofPitch(candidate.key, m_blow->firstPitch, m_blow->time));
    return staysOnItsKey(candidate) ? 0 : ramp(cost, costOfAnExpectedPitch, costOfAStrayPitch);
}

void KeyChooser::preferSafeCandidate(const Aims& aims) {
    const Hertz pitch = m_blow->lastPitch;
    const auto saysPullOn = [&](const Candidate& each) {
        return pitch < aims[each.key].target && !oddsAfter(each.path, aims).isAtItsAim(each.key, pitch);
    };
    const Candidate best = m_candidates.front();
    const double margin =
        std::lerp(safetyMargin, refutedByAPull, surpriseAt(best, aims)) * (best.key == m_key ? 0.5 : 1);
    const auto isPreferred = [&](const Candidate& each) {
        const KeyOdds odds = oddsAfter(each.path, aims);
        const std::optional<KeyMemory> memory = odds.memoryOf(each.key);
        if (m_following == Following::ThisKeyOnly) {
            // A neighbour reads as the followed key, about a semitone off.
            return each.key == m_key && std::abs(best.key - m_key) <= 1;
        }
        const bool wasTuned = sinceOf(each) != sinceOf(best) &&
                              (memory ? memory->pulled || odds.isAtItsAim(each.key, memory->pitch)
                                      : aims.firstHeard && odds.isAtItsAim(each.key, aims[each.key].expected));
        // One key's B is too little to show that a piano which seems near pitch is a semitone flat.
        const bool isFirstKey = !aims.firstHeard && !m_chosen && m_paths[each.path].history.keys.empty() &&
                                abs(interval(aims[each.key].aim(), pitch)) < nearTarget;
        return saysPullOn(best) && !saysPullOn(each) && each.cost < best.cost + margin &&
               (wasTuned || isFirstKey);
    };
    if (const auto preferred = std::ranges::find_if(m_candidates, isPreferred);
        preferred != m_candidates.end()) {
        std::rotate(m_candidates.begin(), preferred, preferred + 1);
    }
    if (const Candidate& own = m_candidates.front();
        m_following == Following::ThisKeyOnly && own.key == m_key && !staysOnItsKey(own) &&
        abs(interval(aims[m_key].aim(), m_blow->firstPitch)) < nearTarget) {
        const auto nearest =
            std::ranges::find(m_candidates, nearestTo(m_blow->firstPitch, aims), &Candidate::key);
        std::rotate(m_candidates.begin(), nearest, nearest + 1);
    }
}

bool KeyChooser::mayGoTo(const Candidate& candidate, const Aims& aims) const {
    const Aim& aim = aims[candidate.key];
    const bool isWithinReach = staysOnItsKey(candidate) || candidate.key == aims.asked ||
                               aim.distanceTo(m_blow->firstPitch) < keyReach;
    if (m_following == Following::ThisKeyOnly) {
        const Cents below = interval(m_blow->firstPitch, aim.target);
        return candidate.key == m_key && (isWithinReach || (below > Cents{} && below < slackestString));
    }
    return isWithinReach &&
           (m_following == Following::AnyKey || std::abs(candidate.key - m_key) <= longestStep);
}

KeyHistory KeyChooser::historyAfter(const Candidate& candidate, const Aims& aims) const {
    KeyHistory history = m_paths[candidate.path].history;
    const KeyMemory memory = oddsAfter(candidate.path, aims).after(candidate.key, *m_blow);
    if (std::exchange(history.key, candidate.key) != candidate.key) {
        history.blows = 0;
        history.since = m_blow->time;
        history.firstPitch = m_blow->firstPitch;
    }
    if (memory.pulled && memory.lastMove > leastPullOf(candidate.key)) {
        history.lastPulled = candidate.key;
    }
    history.keys[candidate.key] = memory;
    ++history.blows;
    history.lastBlow = m_blow->time;
    return history;
}

KeyHistory KeyChooser::shownHistory(const Aims& aims) const {
    return m_blow ? historyAfter(m_candidates.front(), aims) : m_paths.front().history;
}

double KeyChooser::refutationOf(const Candidate& candidate, const Aims& aims) const {
    const Candidate& shown = m_candidates.front();
    const KeyOdds odds = oddsAfter(shown.path, aims);
    const std::optional<KeyMemory> memory = odds.memoryOf(shown.key);
    if (candidate.key <= shown.key) {
        return 0;
    }
    // A user who begins to pull bears out the name that is shown.
    if (sinceOf(candidate) == sinceOf(shown)) {
        return odds.after(shown.key, *m_blow).pulled && !(memory && memory->pulled) ? 1 : 0;
    }
    if (staysOnItsKey(candidate)) {
        return 0;
    }
    // A key is not left unnoticed unless the next one was to be expected.
    const bool leavesItUndone =
        candidate.path == shown.path && memory &&
        (memory->flatterString || interval(aims[shown.key].aim(), memory->pitch) > tooFarFrom);
    return leavesItUndone ? 1 : std::max(surpriseAt(candidate, aims), 1 - odds.pauseBefore(m_blow->time));
}

void KeyChooser::endBlow(const Aims& aims) {
    if (!m_blow) {
        return;
    }
    std::vector<Path> paths;
    const Candidate& shown = m_candidates.front();
    for (const Candidate& each : m_candidates) {
        const double cost = each.cost - shown.cost + refutationOf(each, aims) * refutedByAPull;
        if (paths.empty() || cost < beamWidth) {
            paths.push_back({historyAfter(each, aims), paths.empty() ? 0 : cost});
        }
    }
    m_paths = std::move(paths);
    m_blow.reset();
    m_chosen = false;
}

Key KeyChooser::nearestTo(Hertz pitch, const Aims& aims) const {
    const KeyOdds odds = oddsAfter(0, aims);
    return std::ranges::max(keysNear(pitch, aims), std::less{},
                            [&](Key each) { return odds.ofPitch(each, pitch, {}); });
}

std::optional<KeyMemory> KeyChooser::keyAtWork(const Aims& aims) const {
    const KeyHistory history = shownHistory(aims);
    return history.key ? KeyOdds(history, aims, m_habits).memoryOf(*history.key) : std::nullopt;
}

std::map<Key, Cents> KeyChooser::firstBlows(const Aims& aims) const {
    const KeyHistory history = shownHistory(aims);
    const KeyOdds odds(history, aims, m_habits);
    std::map<Key, Cents> flatness;
    for (const Key key : aims.compass().keys()) {
        if (const std::optional<KeyMemory> memory = odds.memoryOf(key)) {
            flatness[key] = interval(memory->beforePull, aims[key].target);
        }
    }
    return flatness;
}

} // namespace railsback
