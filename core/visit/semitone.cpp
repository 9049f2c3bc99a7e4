#include "core/visit/semitone.h"

#include "core/base/statistics.h"
#include "core/live/key_odds.h"
#include "core/visit/passes.h"
#include "core/visit/pitches.h"
#include "core/visit/renaming.h"

#include <array>

namespace railsback {

namespace {

/// A piano that is flatter than this by its names would be improbably flat a semitone lower.
constexpr Cents flattestInDoubt{-35};
/// The sound alone names a piano right down to this.
constexpr Cents flattestNamedBySound{-65};
constexpr std::array shifts{1, -1, 2, -2};
/// One key may be measured wrongly, and two may agree with a wrong naming by chance.
constexpr std::size_t fewestKeysToRename = 3;
/// The B of a key without a recording is interpolated between two that lie within this many keys, and is unsure
/// by this share.
constexpr int reachOfRecordings = 4;
constexpr double interpolationUncertainty = 0.06;
/// That of a reading's B, which is kept only if it is within 3 %.
constexpr double uncertaintyOfAReading = 0.012;
constexpr double otherWire = 0.1;
/// Another piano's B differs from this one's by about the first share as a whole, and by the second from key to
/// key. About one visit in fifty is begun in another piano's project.
constexpr double otherPianosOffset = 0.2;
constexpr double otherPianosScatter = 0.08;
constexpr double otherPiano = 0.02;
/// Other names must be this much likelier, 100 to 1, than the present ones.
constexpr double renamingMargin = 4.6;
/// The present names are in doubt unless they are this much likelier, 12 to 1, than those a semitone higher.
constexpr double settlingMargin = 2.5;

using KnownStrings = std::map<Key, KnownString>;

bool beganWithA4(const Visit& visit) {
    const Observation* first = firstKeyPlayedAlone(visit);
    return first != nullptr && first->key == keys::A4;
}

/// How far the piano stands above its concert pitch, if nothing but their sound has named its keys.
std::optional<Cents> offsetBySound(const Visit& visit) {
    const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(visit));
    const bool isNamed = std::ranges::any_of(
        visit.recordings, [](const Recording& each) { return each.isOwn() && !each.namedBySound; });
    return pitch && !isNamed && !visit.tuningHasBegun()
               ? std::optional(interval(visit.tuning().settings.a4, *pitch))
               : std::nullopt;
}

KnownStrings knownStringsOf(const Visit& visit, bool (Recording::*isMeant)() const) {
    KnownStrings strings;
    for (const Recording& each : visit.recordings) {
        const Measurement& measured = each.note.measurement;
        if ((each.*isMeant)() && each.note.isUsable() && measured.inharmonicity && each.key <= keys::C6) {
            strings[each.key] = {{measured.firstPartial, *measured.inharmonicity},
                                 measured.inharmonicityUncertainty};
        }
    }
    return strings;
}

std::optional<KnownString> stringAt(const KnownStrings& strings, Key key) {
    const auto above = strings.lower_bound(key);
    if (above != strings.end() && above->first == key) {
        return above->second;
    }
    if (above == strings.begin() || above == strings.end()) {
        return std::nullopt;
    }
    const auto& [low, lower] = *std::prev(above);
    const auto& [high, upper] = *above;
    const double share = static_cast<double>(key - low) / (high - low);
    const StiffString between{
        lower.string.firstPartial * std::pow(upper.string.firstPartial / lower.string.firstPartial, share),
        lower.string.inharmonicity * std::pow(upper.string.inharmonicity / lower.string.inharmonicity, share)};
    return std::max(key - low, high - key) <= reachOfRecordings
               ? std::optional(KnownString{between, interpolationUncertainty})
               : std::nullopt;
}

/// The log likelihood that the strings that were heard are those so many keys higher.
double fitOf(const KnownStrings& heard, const KnownStrings& known, int shift) {
    // Either all strings have another tension, or all were recorded by another clock.
    double byTension = 0;
    double byClock = 0;
    for (const auto& [key, now] : heard) {
        const KnownString then = stringAt(known, key + shift).value();
        const double tension = square(now.string.firstPartial / then.string.firstPartial);
        const auto fitWith = [&, now = now](Inharmonicity inharmonicity) {
            return std::log(
                likenessOf({{then.string.firstPartial, inharmonicity}, now.uncertainty}, then, otherWire));
        };
        byTension += fitWith(now.string.inharmonicity * tension);
        byClock += fitWith(now.string.inharmonicity);
    }
    return std::max(byTension, byClock);
}

/// The log likelihood that they are another piano's.
double fitOfAnotherPiano(const KnownStrings& heard, const KnownStrings& known) {
    std::vector<double> changes;
    for (const auto& [key, now] : heard) {
        changes.push_back(
            std::log(now.string.inharmonicity / stringAt(known, key).value().string.inharmonicity));
    }
    const double common = median(changes);
    const double sharpness = otherPianosScatter / std::sqrt(static_cast<double>(changes.size()));
    double fit =
        std::log(otherPiano * studentDensity(common, otherPianosOffset) / studentDensity(0, sharpness));
    for (const double change : changes) {
        fit += std::log(studentDensity(change - common, otherPianosScatter));
    }
    return fit;
}

/// By how much, as a logarithm of odds, the earlier strings favour names so many keys higher over the present
/// ones, by which the piano stands at `offset`. With too few keys to compare, only that offset counts.
double leadOf(const Visit& visit, Cents offset, int shift) {
    const KnownStrings known = knownStringsOf(visit, &Recording::isEarlier);
    KnownStrings heard = knownStringsOf(visit, &Recording::isOwn);
    for (const Observation& each : visit.log) {
        if (each.inharmonicity && each.key <= keys::C6) {
            heard.insert({each.key, {{each.pitch, *each.inharmonicity}, uncertaintyOfAReading}});
        }
    }
    std::erase_if(heard, [&](const auto& each) {
        return !stringAt(known, each.first) || !stringAt(known, each.first + shift);
    });
    const double byPitch = std::log(oddsOfPianoAt(offset - Cents{100.0 * shift}) / oddsOfPianoAt(offset));
    return heard.size() < fewestKeysToRename
               ? byPitch
               : byPitch + fitOf(heard, known, shift) -
                     std::max(fitOf(heard, known, 0), fitOfAnotherPiano(heard, known));
}

} // namespace

const Observation* firstKeyPlayedAlone(const Visit& visit) {
    const auto first = std::ranges::find_if(
        visit.log, [](const Observation& each) { return each.source != Observation::Source::Music; });
    return first != visit.log.end() ? &*first : nullptr;
}

bool isKnownPiano(const Visit& visit) {
    return std::ranges::any_of(visit.recordings, [](const Recording& each) {
        return each.isEarlier() && !(each.isFromMusic() && each.namedBySound);
    });
}

std::optional<Key> keyToAskFor(const Visit& visit) {
    return firstKeyPlayedAlone(visit) == nullptr && !isKnownPiano(visit) ? std::optional(keys::A4)
                                                                         : std::nullopt;
}

bool restsOnTheAskedKey(const Visit& visit) {
    return beganWithA4(visit) && !isKnownPiano(visit) && !visit.tuningHasBegun() &&
           interval(visit.tuning().settings.a4, firstKeyPlayedAlone(visit)->pitch) < flattestNamedBySound;
}

bool isSemitoneOpen(const Visit& visit) {
    // The top key cannot be named too low, since there is none above it.
    const bool hasTopKey = std::ranges::any_of(visit.log, [](const Observation& each) {
        return each.key >= keys::C8 && each.source != Observation::Source::Music;
    });
    const std::optional<Cents> offset = offsetBySound(visit);
    return offset && *offset > flattestInDoubt && !hasTopKey &&
           (isKnownPiano(visit) ? leadOf(visit, *offset, 1) > -settlingMargin : !beganWithA4(visit));
}

bool mayBeNamedASemitoneLow(const Visit& visit) {
    // Further up, it is the concert pitch that has been changed, and renamingFor() applies.
    constexpr Cents sharpestByNaming{65};
    const Cents offset = offsetBySound(visit).value_or(Cents{});
    return offset > seldomSharperThan && offset < sharpestByNaming && !beganWithA4(visit) &&
           passKindOf(visit) == Pass::Kind::Check;
}

void nameKeysBy(Visit& visit, Compass compass, Hertz a4) {
    if (const std::optional<Hertz> named = pitchOfPiano(pitchesStanding(visit))) {
        if (const auto semitones = static_cast<int>(std::lround(interval(a4, *named).value / 100));
            semitones != 0) {
            shiftHeardKeys(visit, compass, semitones);
        }
    }
    for (Recording& each : visit.recordings) {
        each.namedBySound &= each.isEarlier();
    }
}

int nameKeysByStrings(Visit& visit, Compass compass) {
    const std::optional<Cents> offset = isKnownPiano(visit) ? offsetBySound(visit) : std::nullopt;
    if (!offset || visit.strings == Visit::Strings::Confirmed) {
        return 0;
    }
    int best = 0;
    double bestLead = renamingMargin;
    for (const int shift : shifts) {
        if (const double lead = leadOf(visit, *offset, shift); lead > bestLead) {
            best = shift;
            bestLead = lead;
        }
    }
    if (best != 0) {
        shiftHeardKeys(visit, compass, best);
    }
    return best;
}

bool nameKeysLike(Visit& visit, Compass compass, const Visit& known) {
    Visit beside = visit;
    beside.recordings = known.recordings + visit.recordings;
    nameKeysByStrings(beside, compass);
    const std::optional<Hertz> pitch = pitchOfPiano(pitchesStanding(beside));
    const bool isSettled = pitch && isKnownPiano(beside) && !isSemitoneOpen(beside) && !visit.tuningHasBegun();
    if (isSettled) {
        nameKeysBy(visit, compass, *pitch);
    }
    return isSettled;
}

} // namespace railsback
