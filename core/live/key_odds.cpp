#include "core/live/key_odds.h"

#include "core/base/statistics.h"

namespace railsback {

namespace {

/// The median of this many neighbours outvotes one slipped string. Those further than an octave away count only
/// while nothing else is known.
constexpr std::size_t neighboursAsked = 3;
constexpr int reachOfNeighbours = 12;
constexpr Cents furthestFromTheVisit{60};
/// A key's B follows that of a key no further away than this.
constexpr int reachOfInharmonicity = 2;

double densityAround(Hertz centre, Cents width, Hertz pitch) {
    return studentDensity(interval(centre, pitch).value, width.value);
}

/// Even from one pitch to the other, and falling off beyond them.
double densityBetween(Hertz one, Hertz other, Cents edge, Hertz pitch) {
    const double peak = studentDensity(0, edge.value);
    return densityAround(nearestBetween(one, other, pitch), edge, pitch) /
           (1 + peak * abs(interval(one, other)).value);
}

/// How far two blows on an untouched string typically differ: far less than the most that they do.
Cents usualDifferenceOf(Key key) {
    return {std::sqrt(leastPullOf(key).value)};
}

/// From 0 to 1: how surely the lever moved the string at its last blow.
double sureMoveOf(Key key, const KeyMemory& memory) {
    return ramp(memory.lastMove / leastPullOf(key), 0.5, 1);
}

} // namespace

double oddsOfPianoAt(Cents offset, const WorkingHabits& habits) {
    return std::lerp(studentDensity(offset.value, habits.pitchScatter.value),
                     studentDensity((offset - habits.neglectedPitch).value, habits.neglectedScatter.value),
                     habits.neglected);
}

std::optional<KeyMemory> KeyOdds::memoryOf(Key key) const {
    if (const auto own = m_history.keys.find(key); own != m_history.keys.end()) {
        return own->second;
    }
    const Aim& aim = m_aims[key];
    return aim.beforePull ? std::optional(KeyMemory{*aim.beforePull, aim.expected, {}, aim.pulled})
                          : std::nullopt;
}

bool KeyOdds::isAtItsAim(Key key, Hertz pitch) const {
    const Aim& aim = m_aims[key];
    return abs(interval(nearestBetween(aim.target, aim.aim(), pitch), pitch)) <
           roughPassFrom + usualDifferenceOf(key);
}

double KeyOdds::pauseBefore(Seconds time) const {
    return ramp((time - m_history.lastBlow).value, m_habits.shortestPause.value, m_habits.fullPause.value);
}

double KeyOdds::ofStepFrom(Key from, Key key, Seconds time) const {
    // Staying must not depend on the key's state, or each blow would favour a naming by which it is far off.
    if (key == from) {
        return 1 - m_habits.leavesTunedKey * pauseBefore(time);
    }
    const KeyMemory last = memoryOf(from).value();
    double leaves = !last.pulled                       ? m_habits.leavesPlayedKey
                    : last.flatterString               ? m_habits.leavesFlatKey
                    : isAtItsAim(from, last.pitch)     ? m_habits.leavesTunedKey
                    : last.pitch < m_aims[from].target ? m_habits.leavesFlatKey
                                                       : m_habits.leavesOverpulledKey;
    // Only a key above can be the same string, pulled on.
    if ((last.pulled || m_history.blows > 1) && key > from) {
        leaves *=
            std::lerp(std::lerp(m_habits.withoutPause, m_habits.withoutPauseInAPull, sureMoveOf(from, last)),
                      1.0, pauseBefore(time));
    }
    const int step = key - from;
    const double up = last.pulled && m_aims.overpull ? m_habits.stepUpInARaise : m_habits.stepUp;
    return leaves * (step == 1 ? up : (1 - up) * (step == -1 ? m_habits.stepDown : m_habits.leap));
}

double KeyOdds::ofPlaying(Key key, Seconds time) const {
    if (!m_history.key) {
        return m_habits.leap;
    }

    const double fromLastKey = ofStepFrom(*m_history.key, key, time);
    return m_history.lastPulled
               ? std::lerp(fromLastKey, ofStepFrom(*m_history.lastPulled, key, time), m_habits.returnsToLever)
               : fromLastKey;
}

std::optional<Hertz> KeyOdds::pitchByNeighbours(Key key) const {
    // A key's offset is taken from its target, or where no piano is known, from an ordinary stretch.
    const auto usual = [&](Key each) {
        return m_aims.firstHeard ? m_aims[each].target : m_aims[each].expected;
    };
    std::vector<std::pair<int, Cents>> near;
    for (const auto& [other, memory] : m_history.keys) {
        // Once the visit has named the keys, a run of them cannot bear out other names by agreeing with each
        // other.
        if (!m_aims.firstHeard || (std::abs(other - key) <= reachOfNeighbours &&
                                   abs(interval(m_aims[other].beforePull.value_or(m_aims[other].expected),
                                                memory.beforePull)) < furthestFromTheVisit)) {
            near.emplace_back(std::abs(other - key), interval(usual(other), memory.beforePull));
        }
    }
    std::ranges::sort(near);
    near.resize(std::min(near.size(), neighboursAsked));
    std::vector<Cents> offsets;
    std::ranges::transform(near, std::back_inserter(offsets), &std::pair<int, Cents>::second);
    return near.empty() ? std::nullopt : std::optional(transposed(usual(key), median(offsets)));
}

double KeyOdds::ofUnreadKey(Key key, Hertz pitch) const {
    const Aim& aim = m_aims[key];
    const auto near = [&](Hertz centre) {
        return std::lerp(densityAround(centre, m_habits.scatter, pitch),
                         densityAround(centre, m_habits.strayScatter, pitch), m_habits.strays);
    };
    const std::optional<Hertz> byNeighbours = pitchByNeighbours(key);
    const double byAims =
        m_aims.firstHeard
            ? near(aim.expected)
            : oddsOfPianoAt(interval(nearestBetween(aim.expected, aim.target, pitch), pitch), m_habits);
    const double untouched =
        byNeighbours ? std::lerp(near(*byNeighbours), byAims, m_aims.firstHeard ? 0.5 : m_habits.strays)
                     : byAims;
    return m_history.lastPulled ? std::lerp(untouched, near(aim.aim()), m_habits.tunedUnheard) : untouched;
}

double KeyOdds::ofPitch(Key key, Hertz pitch, Seconds time) const {
    const std::optional<KeyMemory> memory = memoryOf(key);
    if (!memory) {
        return ofUnreadKey(key, pitch);
    }
    const double fromRest =
        isAtItsAim(key, memory->pitch)
            ? std::lerp(m_habits.movesOffItsAim, m_habits.movesOffItsAimInAPause, pauseBefore(time))
            : m_habits.beginsToMove;
    const double moves = std::lerp(fromRest, m_habits.movesOn, sureMoveOf(key, *memory));
    const Cents fallsAway = interval(pitch, std::min(memory->pitch, m_aims[key].target));
    const double moved = densityAround(memory->pitch, m_habits.pullBetweenBlows, pitch) *
                         std::exp(-std::max(0.0, fallsAway / (memory->pulled ? m_habits.letDownAfterAPull
                                                                             : m_habits.letDownBetweenBlows)));
    // A key that was left has settled since, or has been lowered by the pull of its neighbours.
    const Cents stays = key == m_history.key ? usualDifferenceOf(key) : m_habits.scatter * 2;
    const double sameString = std::lerp(densityAround(memory->pitch, stays, pitch), moved, moves);
    if (!memory->pulled) {
        // What was taken for this key in passing may have been another sound.
        return key == m_history.key ? sameString : (sameString + ofUnreadKey(key, pitch)) / 2;
    }
    const Hertz tuned = memory->firstString.value_or(memory->pitch);
    const double otherString = (densityAround(memory->beforePull, m_habits.scatter, pitch) +
                                densityBetween(memory->beforePull, tuned, usualDifferenceOf(key), pitch)) /
                               2;
    if (memory->flatterString) {
        return (sameString + otherString) / 2;
    }
    return memory->firstString ? (sameString + densityAround(tuned, stays, pitch)) / 2
                               : std::lerp(sameString, otherString, m_habits.otherStringAlone);
}

double KeyOdds::ofSlackString(Key key, Hertz pitch, Seconds time) const {
    const Hertz expected = m_aims[key].expected;
    return std::lerp(ofPitch(key, pitch, time),
                     pitch < expected ? 2 * densityAround(expected, m_habits.slackScatter, pitch) : 0.0,
                     m_habits.slack);
}

std::optional<KnownString> KeyOdds::stringByBlows(Key key) const {
    const KnownString& stored = m_aims[key].string;
    for (int distance = 0; distance <= reachOfInharmonicity; ++distance) {
        for (const Key other : {key - distance, key + distance}) {
            const auto memory = m_history.keys.find(other);
            if (memory == m_history.keys.end() || !memory->second.string) {
                continue;
            }
            const KnownString& heard = *memory->second.string;
            const double uncertainty =
                std::hypot(heard.uncertainty, m_habits.neighboursInharmonicity * std::sqrt(distance));
            if (distance == 0 || uncertainty < stored.uncertainty) {
                return KnownString{{heard.string.firstPartial * (m_aims[key].target / m_aims[other].target),
                                    heard.string.inharmonicity * (stored.string.inharmonicity /
                                                                  m_aims[other].string.string.inharmonicity)},
                                   uncertainty};
            }
        }
    }
    return std::nullopt;
}

double KeyOdds::ofStrings(Key key, const BlowEvidence& blow) const {
    const std::optional<KeyMemory> memory = memoryOf(key);
    const auto pastTheAim = [&](Hertz pitch) {
        return ramp(interval(m_aims[key].aim(), pitch).value, tooFarFrom.value, farPastTheAim.value);
    };
    const Hertz before = memory ? memory->pitch : blow.firstPitch;
    double odds =
        std::pow(m_habits.pullsTooFar, std::max(0.0, pastTheAim(blow.lastPitch) - pastTheAim(before)));
    if (memory && after(key, blow).blowsTooHigh > memory->blowsTooHigh) {
        odds *= m_habits.restsTooHigh;
    }
    if (memory && memory->pulled) {
        const Cents letDown =
            interval(blow.lastPitch, std::min(blow.firstPitch, m_aims[key].target)) - leastPullOf(key);
        odds *= std::exp(-std::max(0.0, letDown / m_habits.letDownAfterAPull));
    }
    if (blow.flatterString) {
        odds *= memory ? 1 : m_habits.splitAtFirstBlow;
        const Hertz untouched =
            memory ? memory->beforePull : pitchByNeighbours(key).value_or(m_aims[key].expected);
        odds *= densityBetween(untouched, blow.firstPitch, m_habits.scatter * 2, *blow.flatterString);
    }
    if (!blow.string) {
        return odds;
    }
    // The blows in a row on one key have borne each other out. A single one may have been measured wrongly.
    if (key == m_history.key && m_history.blows > 1) {
        return odds * likenessOf(*blow.string, stringByBlows(key).value_or(m_aims[key].string),
                                 m_habits.otherWireOnKeyAtWork);
    }
    const double byStored = likenessOf(*blow.string, m_aims[key].string, m_habits.otherWireThanStored);
    const std::optional<KnownString> heard = stringByBlows(key);
    return odds *
           (heard ? std::lerp(likenessOf(*blow.string, *heard, 0), byStored, m_habits.otherWire) : byStored);
}

KeyMemory KeyOdds::after(Key key, const BlowEvidence& blow) const {
    const std::optional<KeyMemory> before = memoryOf(key);
    KeyMemory memory = before.value_or(KeyMemory{.pitch = blow.firstPitch});
    if (!memory.pulled && (!before || key != m_history.key)) {
        memory.beforePull = blow.flatterString.value_or(blow.firstPitch);
        memory.pitch = blow.firstPitch;
    }
    const Cents fell = interval(blow.firstPitch, memory.pitch);
    if (memory.pulled && !memory.firstString && isAtItsAim(key, memory.pitch) && fell > leastPullOf(key) * 2 &&
        abs(interval(memory.beforePull, blow.firstPitch)) < fell) {
        memory.firstString = memory.pitch;
    }
    if (memory.firstString && interval(blow.lastPitch, *memory.firstString) < leastPullOf(key)) {
        memory.firstString.reset();
    }
    memory.lastMove = abs(interval(memory.pitch, blow.lastPitch));
    const bool isTooHigh = interval(m_aims[key].aim(), blow.lastPitch) > farPastTheAim;
    memory.blowsTooHigh = isTooHigh && !blow.flatterString && memory.lastMove < leastPullOf(key)
                              ? std::min(memory.blowsTooHigh + 1, m_habits.blowsTooHighCounted)
                              : 0;
    memory.pitch = blow.lastPitch;
    memory.pulled |= abs(interval(memory.beforePull, memory.pitch)) > leastPullOf(key);
    // Strings that pass each other sound as one for a moment. The unison is done once it rests at its aim.
    const bool rests =
        isAtItsAim(key, blow.lastPitch) && abs(interval(blow.firstPitch, blow.lastPitch)) < leastPullOf(key);
    if (blow.flatterString || rests) {
        memory.flatterString = blow.flatterString;
    }
    memory.string = blow.string ? blow.string : memory.string;
    return memory;
}

} // namespace railsback
