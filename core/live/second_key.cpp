#include "core/live/second_key.h"

#include "core/measure/measure.h"
#include "core/recognise/held_key.h"
#include "core/recognise/hidden_key.h"
#include "core/recognise/partial_changes.h"
#include "core/recognise/steady_lines.h"
#include "core/theory/intervals.h"

#include <array>

namespace railsback {

namespace {

/// Of two keys that are struck together, one may come this much before the onset.
constexpr Seconds widestRoll{0.15};
constexpr std::array hidingIntervals{intervals::octave, intervals::twelfth, intervals::doubleOctave,
                                     intervals::seventeenth};

bool hasLoudMultiples(const PartialChanges& changes, int multiple, Decibels faintest) {
    PartialChanges shared = changes;
    std::erase_if(shared, [&](const PartialChange& each) { return each.number % multiple != 0; });
    return loudestOf(shared, &PartialChange::after) > loudestOf(changes, &PartialChange::after) + faintest;
}

/// The even partials of a tenth's upper key pass for a seventeenth's. Its first partial tells them apart.
StiffString tenthOr(const StiffString& seventeenth, const Spectrum& spectrum, const Look& look) {
    const StiffString tenth = stringThrough(2, seventeenth.firstPartial, seventeenth.inharmonicity / 4);
    const std::optional<Peak> first =
        strongestPeakNear(spectrum, tenth.firstPartial, tenth.firstPartial / 100, -look.secondKey.faintest);
    return first && first->level > powerLevel(std::ranges::max(spectrum.power)) + look.secondKey.faintest
               ? tenth
               : seventeenth;
}

/// Whether `string` is one of this piano's, and was struck together with `other`.
bool isStruckKey(const Look& look, const StiffString& string, const StiffString& other) {
    const bool isAnotherInstrument =
        look.earlier.touch && string.firstPartial < trebleFrom &&
        string.inharmonicity <
            look.aims[look.keyOf(string)].string.string.inharmonicity * look.secondKey.leastShareOfB;
    const SoundView earlier =
        look.sound.before.part({}, std::max(Seconds{}, look.sound.before.duration() - widestRoll));
    return !isAnotherInstrument &&
           (earlier.duration() < widestRoll || beganAtTheBlow(look.sound, string, other) ||
            !soundsAtEndOf(earlier, string));
}

/// The struck key, and an earlier key that is still held down.
std::optional<StringPair> findHeldKey(const Look& look, const StiffString& struck) {
    for (const StiffString& held : look.earlier.ringing) {
        if (!look.earlier.haveEnded && isCheckInterval(std::abs(look.keyOf(held) - look.keyOf(struck))) &&
            !hidesIn(held, struck) && soundsAtEndOf(look.sound.before, held) &&
            !beganAtTheBlow(look.sound, held, struck) && stillSounds(look.sound, held, struck)) {
            return pairOf(held, struck);
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<TwoStrings> findTwoStringsIn(const Look& look, bool isRepeated) {
    // The search stops at C8: nobody checks an interval above it, and a duplex scale rings there.
    return findTwoStrings(
        listenTo({look.sound.note, isRepeated ? look.sound.before.part({}, {}) : look.sound.before},
                 look.earlier.roomLines),
        {look.aims.compass().lowest, std::min(look.aims.compass().highest, keys::C8)});
}

std::optional<StringPair> SecondKey::findKeysTogether(const Look& look, const StiffString& struck) {
    // The search is slow, so a repeated key or a treble key skips it at the early looks.
    const bool again = look.earlier.rings(struck);
    if (look.age < fullLook && (again || struck.firstPartial > trebleFrom)) {
        return std::nullopt;
    }
    const std::optional<TwoStrings> two = findTwoStringsIn(look, again);
    // A top key must be tunable even if its duplex scale rings at a fifth, and any key while other music plays.
    if (!two || !two->certain ||
        (two->oneIsMain &&
         (look.earlier.room == Room::Busy || nearestKey(two->main.firstPartial) >= keys::C7))) {
        return std::nullopt;
    }
    m_heldAlone = railsback::heldAlone(look.sound.note, *two);
    if (m_heldAlone) {
        return std::nullopt;
    }
    const std::optional pair = pairOf(two->main, two->other);
    const auto& [lower, upper] = *pair;
    if (hidesIn(upper, lower)) {
        const auto multiple = static_cast<int>(std::lround(lower.partialNumberAt(upper.firstPartial)));
        const Spectrum spectrum = measuringSpectrum(look.sound.note, lower.firstPartial);
        if (findHiddenKey(spectrum, {lower, look.aims[look.keyOf(lower)].strings}, multiple,
                          look.aims[look.keyOf(upper)].strings)
                .evidence < look.secondKey.doubtful) {
            return std::nullopt;
        }
    }
    if (!isStruckKey(look, lower, upper) || !isStruckKey(look, upper, lower)) {
        return std::nullopt;
    }
    const bool includesStruck = isSameString(lower, struck) || isSameString(upper, struck);
    if (again || struck.firstPartial > trebleFrom) {
        const StiffString& other = isSameString(lower, struck) ? upper : lower;
        return includesStruck && (!again || isCheckInterval(look.keyOf(upper) - look.keyOf(lower))) &&
                       (hidesIn(upper, lower) || stillSounds(look.sound, other, struck))
                   ? pair
                   : std::nullopt;
    }
    return pair;
}

std::optional<StringPair> SecondKey::findKeyAbove(const Look& look, const StiffString& struck) {
    const Key low = look.keyOf(struck);
    Spectrum spectrum = measuringSpectrum(look.sound.note, struck.firstPartial);
    removeLines(spectrum, look.earlier.roomLines);
    std::optional<StringPair> pair;
    double most = 0;
    const bool isWary = look.earlier.room == Room::Busy ||
                        (look.chooser.following() == Following::ThisKeyOnly && look.chooser.key() == low);
    const std::span<const StiffString> ringing =
        look.earlier.haveEnded ? std::span<const StiffString>() : look.earlier.ringing;
    const bool isRepeated = look.earlier.ringing.size() == 1 && look.earlier.rings(struck);
    const double needed = std::pow(look.secondKey.unlikely, (isWary       ? 2
                                                             : isRepeated ? 1
                                                                          : 0) +
                                                                (look.age < fullLook ? 1 : 0));
    m_doubted.reset();
    const PartialChanges changes = changesOf(look.sound, struck);
    for (const IntervalType type : hidingIntervals) {
        if (!look.aims.compass().contains(low + type.semitones) ||
            struck.partial(type.lowPartial) > equalTempered(keys::C8 + 1)) {
            break;
        }
        // An early look would take a tenth for a seventeenth.
        if ((type == intervals::seventeenth && look.age < fullLook) ||
            !(hasLoudMultiples(changes, type.lowPartial, look.secondKey.faintest) ||
              look.earlier.rings({struck.partial(type.lowPartial)}))) {
            continue;
        }
        SoundingKey lower{struck, look.aims[low].strings};
        lower.string = lowerStringIn(spectrum, lower, type.lowPartial);
        const HiddenKey hidden =
            findHiddenKey(spectrum, lower, type.lowPartial, look.aims[low + type.semitones].strings);
        const auto old = std::ranges::find_if(
            ringing, [&](const StiffString& each) { return isSameString(each, hidden.string); });
        const std::optional<bool> held =
            old != ringing.end() ? hiddenKeyStillSounds(look.sound, lower, *old) : false;
        // An octave explains all the lines of a double octave.
        const bool outdone = hidden.evidence <= most || (pair && type == intervals::doubleOctave);
        if (held.value_or(false)) {
            return StringPair{lower.string, *old};
        }
        if (look.keyOf(hidden.string) - low == type.semitones &&
            hidden.evidence >= (old != ringing.end() ? look.secondKey.doubtful : needed) && !outdone) {
            most = hidden.evidence;
            pair = {lower.string,
                    type == intervals::seventeenth ? tenthOr(hidden.string, spectrum, look) : hidden.string};
        }
        if (!held || hidden.evidence > look.secondKey.doubtful) {
            m_doubted |= multiplesOf(type.lowPartial);
        }
    }
    return pair;
}

void SecondKey::search(const Look& look, const StiffString& struck, bool isPulled) {
    m_heldAlone.reset();
    std::optional<StringPair> pair;
    if (look.age <= lastNamingLook) {
        pair = isPulled ? std::nullopt : findKeysTogether(look, struck);
        if (!pair && m_areTogether && !m_heldAlone) {
            return;
        }
        m_areTogether = pair && look.age >= fullLook;
        pair = pair ? pair : findHeldKey(look, m_heldAlone.value_or(struck));
    } else if (m_pair || look.earlier.room == Room::Busy) {
        return;
    }
    // The lines of a nearly pure octave are resolved only at a late look.
    if (!pair && !isPulled) {
        pair = findKeyAbove(look, m_heldAlone.value_or(struck));
    }
    m_pair = pair && look.keyOf((*pair)[0]) < look.keyOf((*pair)[1]) ? pair : std::nullopt;
}

} // namespace railsback
