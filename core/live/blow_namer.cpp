#include "core/live/blow_namer.h"

#include "core/measure/measure.h"
#include "core/recognise/held_key.h"
#include "core/recognise/hidden_key.h"
#include "core/recognise/impostors.h"
#include "core/recognise/split_unison.h"
#include "core/recognise/two_strings.h"
#include "core/theory/intervals.h"

#include <array>
#include <utility>

namespace railsback {

namespace {

/// The times after a blow at which it is analysed.
constexpr Seconds firstLook{0.16};
/// Just before the next blow of someone who strikes four times a second.
constexpr Seconds secondLook{0.21};
/// From here on, the partials of the lowest notes are resolved.
constexpr Seconds fullLook{0.33};
/// Later looks only search for a hidden upper key, and let a beat be measured better.
constexpr Seconds lastNamingLook{0.6};
constexpr std::array lookAges{firstLook, secondLook, fullLook, lastNamingLook, Seconds{1.2}, Seconds{2.4}};
constexpr Seconds timeBeforeABlow{0.6};
/// A new key that stands less far above the noise floor would read several cents off. Bass notes are exempt,
/// because their own crowded partials raise the floor.
constexpr Decibels leastNewClearance{24};
/// A note that stands this far above the noise floor is nearly always named.
constexpr Decibels surelyNamed{28};
/// Thresholds for HiddenKey::evidence. Above this one a second key is suspected, and the lower key's reading is
/// not kept.
constexpr double doubtfulEvidence = 0.7;
/// A key that sounded just before the blow needs only this much to be taken as still there.
constexpr double heldEvidence = 0.8;
/// The evidence that is needed is multiplied by these: for an early look, for a key that is struck again while
/// it rings, and for the one key that the display is set to follow.
constexpr double earlyEvidenceFactor = 1.2;
constexpr double repeatedEvidenceFactor = 1.25;
constexpr double onlyKeyEvidenceFactor = 1.5;
/// The strings of the key at work are looked for from this far below where it was found to this far above where
/// it was last heard.
constexpr Cents unisonReachDown{40};
constexpr Cents unisonReachUp{70};
/// Strings that are nearer than this, beyond how far an untouched key wavers, are read as one unison that
/// beats.
constexpr Cents leastSplit{14};
/// A string that has not been turned is found again within this.
constexpr Cents unmovedWithin{10};

constexpr std::array hidingIntervals{intervals::octave, intervals::twelfth, intervals::doubleOctave};

/// Whether a sound that could not be named has a new line in it, but only just above the noise.
bool isFaintNote(const BlowSound& sound) {
    const SoundView start = sound.note.part({}, firstLook);
    const std::optional<Peak> line = newLineIn(start, sound.before.part({}, firstLook));
    return line && line->clearance < surelyNamed && !sound.certain;
}

} // namespace

BlowNamer::BlowNamer(DetectedBlow blow, std::vector<StiffString> ringing, std::optional<KeyMemory> keyAtWork,
                     LastSound last)
    : m_blow(blow), m_ringing(std::move(ringing)), m_keyAtWork(keyAtWork),
      m_afterSteadyTone(last == LastSound::SteadyTone) {}

std::optional<Recognition> BlowNamer::step(const SampleHistory& history, const Aims& aims,
                                           const KeyChooser& chooser) {
    const auto due = static_cast<std::size_t>(
        std::ranges::upper_bound(lookAges, history.timeOf(history.end() - onset())) - lookAges.begin());
    if (std::exchange(m_looksDone, due) == due) {
        return std::nullopt;
    }
    const Look look{{history.since(onset()), history.before(onset(), timeBeforeABlow), m_blow.certain},
                    lookAges.at(due - 1),
                    aims,
                    chooser};
    if (look.age > lastNamingLook) {
        // The lines of a nearly pure octave are resolved only this late.
        if (m_struck && !m_pair && !m_leverMoved && !m_flatterString) {
            m_pair = findKeyAbove(look);
        }
        return m_struck || m_pair ? report(look) : std::nullopt;
    }
    if (!m_sure) {
        nameStruckString(look);
    }
    findSecondKey(look);
    return report(look);
}

void BlowNamer::nameStruckString(const Look& look) {
    std::optional<StiffString> heard = struckString(look.sound, m_ringing);
    if (!heard) {
        return;
    }
    // Of a key's strings the sharpest is read, since that is the one that could break.
    const std::optional<StringPair> split = m_flatterString ? std::nullopt : findStringsApart(look, *heard);
    if (split) {
        heard = split->back();
        m_flatterString = split->front().firstPartial;
    }
    if (m_struck && !split && (m_flatterString || isSameString(*m_struck, *heard))) {
        // Later looks at a top note would find only the strings that ring in sympathy with it.
        m_sure = heard->firstPartial > trebleFrom || look.age >= fullLook;
        return;
    }
    tl::expected<Measurement, Refusal> measured = measureString(look.sound.note, *heard);
    if (!measured) {
        m_refusal = measured.error();
        return;
    }
    if (split) {
        // The low partials of the two strings merge, and would bend the fit.
        measured->firstPartial = heard->firstPartial;
        measured->inharmonicity = heard->inharmonicity;
        for (Partial& partial : measured->partials) {
            partial.frequency = heard->partial(partial.number);
        }
    }
    const bool wasLastRead = split || (!m_ringing.empty() && isSameString(*heard, m_ringing.front()));
    const bool bass = measured->firstPartial < bassBelow;
    if (!bass && !wasLastRead && measured->clearance < leastNewClearance) {
        m_refusal = Refusal::TooFaint;
        return;
    }
    const StiffString string{measured->firstPartial, measured->inharmonicity.value_or(heard->inharmonicity)};
    // This early, two bass keys together can pass for almost any single key. So the result is held back, and
    // reported only if the next blow comes before a later look.
    if (look.age < fullLook && bass && !wasLastRead) {
        m_tentative = {.strings = {string}, .measured = *measured};
        return;
    }
    m_measured = *measured;
    m_struck = string;
    m_reported.reset();
}

std::optional<StringPair> BlowNamer::findStringsApart(const Look& look, const StiffString& heard) const {
    if (!m_keyAtWork) {
        return std::nullopt;
    }
    const Hertz tuned = m_keyAtWork->firstString.value_or(m_keyAtWork->pitch);
    const PitchRange range{transposed(std::min(m_keyAtWork->beforePull, tuned), -unisonReachDown),
                           transposed(std::max(m_keyAtWork->beforePull, tuned), unisonReachUp)};
    // Together, two strings can pass for one key an octave or two below them.
    const bool mayBeTheirRoot = heard.firstPartial < range.lowest && heard.firstPartial > range.lowest / 4;
    if (!range.contains(heard.firstPartial) && !(mayBeTheirRoot && m_keyAtWork->pulled)) {
        return std::nullopt;
    }
    const Cents least = leastSplit + leastPullOf(nearestKey(tuned));
    const std::optional<StringPair> strings =
        findSplitUnison(look.sound, range, m_keyAtWork->string ? m_keyAtWork->string->string : heard, least);
    const auto stoodThere = [&](const StiffString& each) {
        return std::min(abs(interval(tuned, each.firstPartial)),
                        abs(interval(m_keyAtWork->beforePull, each.firstPartial))) < unmovedWithin;
    };
    // Only a pull takes a unison so far apart. Without one, the other line is a string that rings in sympathy.
    const bool isPulled = strings && (abs(interval(m_keyAtWork->beforePull, tuned)) > least ||
                                      interval(tuned, strings->back().firstPartial) > least);
    return isPulled && (!mayBeTheirRoot || std::ranges::any_of(*strings, stoodThere)) ? strings : std::nullopt;
}

bool BlowNamer::isRepeated() const {
    return std::ranges::any_of(m_ringing, [&](const StiffString& old) { return isSameString(old, *m_struck); });
}

std::optional<StringPair> BlowNamer::findPairAgain(const Look& look) const {
    const bool both = m_ringing.size() == 2 && stillSounds(look.sound, m_ringing[0], m_ringing[1]) &&
                      stillSounds(look.sound, m_ringing[1], m_ringing[0]);
    // The two together can pass for their common root, but not for any other key.
    const auto isPartOfStruck = [&](const StiffString& old) {
        return isSameString(old, *m_struck) || hidesIn(old, *m_struck);
    };
    return both && (!m_struck || std::ranges::any_of(m_ringing, isPartOfStruck))
               ? std::optional(pairOf(m_ringing[0], m_ringing[1]))
               : std::nullopt;
}

std::optional<StringPair> BlowNamer::findHeldKey(const Look& look) const {
    for (const StiffString& held : m_ringing) {
        if (isCheckInterval(std::abs(look.keyOf(held) - look.keyOf(*m_struck))) && !hidesIn(held, *m_struck) &&
            soundsAtEndOf(look.sound.before, held) && stillSounds(look.sound, held, *m_struck)) {
            return pairOf(held, *m_struck);
        }
    }
    return std::nullopt;
}

std::optional<StringPair> BlowNamer::findKeysTogether(const Look& look) {
    // The search is slow, so a repeated key or a treble key skips it at the early looks. For a repeated key the
    // sound before the blow is ignored: discounting its own ringing would leave only its phantom partials.
    const bool again = isRepeated();
    if (look.age < fullLook && (again || m_struck->firstPartial > trebleFrom)) {
        return std::nullopt;
    }
    // The search stops at C8: nobody checks an interval above it, and a duplex scale rings there.
    const std::optional<TwoStrings> two =
        findTwoStrings(listenTo({look.sound.note, again ? look.sound.before.part({}, {}) : look.sound.before}),
                       {look.aims.compass().lowest, std::min(look.aims.compass().highest, keys::C8)});
    // A top key must be tunable even if its duplex scale rings at a fifth.
    if (!two || !two->certain || (two->oneIsMain && nearestKey(two->main.firstPartial) >= keys::C7)) {
        return std::nullopt;
    }
    if (const std::optional<StiffString> held = heldAlone(look.sound.note, *two)) {
        if (const auto measured = measureString(look.sound.note, *held);
            measured && !isSameString(*held, *m_struck)) {
            m_measured = *measured;
            m_struck = held;
            m_reported.reset();
        }
        return std::nullopt;
    }
    const std::optional pair = pairOf(two->main, two->other);
    const auto& [lower, upper] = *pair;
    if (hidesIn(upper, lower)) {
        const auto multiple = static_cast<int>(std::lround(lower.partialNumberAt(upper.firstPartial)));
        const Spectrum spectrum = measuringSpectrum(look.sound.note, lower.firstPartial);
        if (findHiddenKey(spectrum, {lower, look.aims[look.keyOf(lower)].strings}, multiple,
                          look.aims[look.keyOf(upper)].strings)
                .evidence < doubtfulEvidence) {
            return std::nullopt;
        }
    }
    const bool includesStruck = isSameString(lower, *m_struck) || isSameString(upper, *m_struck);
    if (again || m_struck->firstPartial > trebleFrom) {
        const StiffString& other = isSameString(lower, *m_struck) ? upper : lower;
        return includesStruck && (!again || isCheckInterval(look.keyOf(upper) - look.keyOf(lower))) &&
                       (hidesIn(upper, lower) || stillSounds(look.sound, other, *m_struck))
                   ? pair
                   : std::nullopt;
    }
    return pair;
}

std::optional<StringPair> BlowNamer::findKeyAbove(const Look& look) {
    const Key low = look.keyOf(*m_struck);
    const Spectrum spectrum = measuringSpectrum(look.sound.note, m_struck->firstPartial);
    std::optional<StringPair> pair;
    double most = 0;
    const bool locked = look.chooser.following() == Following::ThisKeyOnly && look.chooser.key() == low;
    const double needed = (locked         ? onlyKeyEvidenceFactor
                           : isRepeated() ? repeatedEvidenceFactor
                                          : 1) *
                          (look.age < fullLook ? earlyEvidenceFactor : 1);
    m_doubted.reset();
    for (const IntervalType type : hidingIntervals) {
        if (!look.aims.compass().contains(low + type.semitones) ||
            m_struck->partial(type.lowPartial) > equalTempered(keys::C8 + 1)) {
            break;
        }
        SoundingKey lower{*m_struck, look.aims[low].strings};
        lower.string = lowerStringIn(spectrum, lower, type.lowPartial);
        const HiddenKey hidden =
            findHiddenKey(spectrum, lower, type.lowPartial, look.aims[low + type.semitones].strings);
        const auto old = std::ranges::find_if(
            m_ringing, [&](const StiffString& each) { return isSameString(each, hidden.string); });
        const std::optional<bool> held =
            old != m_ringing.end() ? hiddenKeyStillSounds(look.sound, lower, *old) : false;
        // An octave explains all the lines of a double octave.
        const bool outdone = hidden.evidence <= most || (pair && type == intervals::doubleOctave);
        if (held.value_or(false)) {
            return StringPair{lower.string, *old};
        }
        if (look.keyOf(hidden.string) - low == type.semitones &&
            hidden.evidence >= (old != m_ringing.end() ? heldEvidence : needed) && !outdone) {
            most = hidden.evidence;
            pair = {lower.string, hidden.string};
        }
        if (!held || hidden.evidence > doubtfulEvidence) {
            m_doubted |= multiplesOf(type.lowPartial);
        }
    }
    return pair;
}

void BlowNamer::findSecondKey(const Look& look) {
    if (m_flatterString) {
        m_pair.reset();
        m_doubted.reset();
        return;
    }
    std::optional<StringPair> pair = m_blow.certain || m_struck ? findPairAgain(look) : std::nullopt;
    if (!pair && m_struck) {
        pair = findHeldKey(look);
    }
    if (!pair && m_struck && !m_leverMoved) {
        pair = findKeysTogether(look);
    }
    if (!pair && m_struck && !m_leverMoved) {
        pair = findKeyAbove(look);
    }
    m_pair = pair && look.keyOf((*pair)[0]) < look.keyOf((*pair)[1]) ? pair : std::nullopt;
}

bool BlowNamer::hearsSteadyTone(const Look& look) const {
    // An early look cannot tell a steady tone from a string, and an uncertain blow may be only a string's
    // aftersound or the end of a beep. In both cases the last blow's verdict stands.
    const bool doubtful = isRepeated() && !m_blow.certain;
    if (m_afterSteadyTone && isRepeated() && (look.age < fullLook || doubtful)) {
        return true;
    }
    const Envelope envelope =
        look.age < fullLook ? Envelope::DiesAway : envelopeOf(look.sound.note, m_measured);
    if (envelope == Envelope::DiesAway || (doubtful && envelope != Envelope::Level)) {
        return false;
    }
    // The first look is too short to show a bass string's inharmonicity, and may hold the last note's end.
    const SoundView settled = look.sound.note.part(look.age > fullLook ? secondLook : Seconds{});
    const tl::expected<Measurement, Refusal> measured = measureString(settled, *m_struck);
    return measured && isSteadyTone(look.sound.note, *measured);
}

std::optional<Recognition> BlowNamer::report(const Look& look) {
    if (m_pair) {
        // At the first look a key that is being let go still sounds.
        if (look.age == firstLook) {
            return std::nullopt;
        }
        m_reported = 2;
        const bool upperStruck = m_struck && isSameString(*m_struck, (*m_pair)[1]);
        return Recognition{.strings = {(*m_pair)[upperStruck ? 1 : 0], (*m_pair)[upperStruck ? 0 : 1]}};
    }
    if (m_struck) {
        const bool isFirstReport = std::exchange(m_reported, 1) != 1U;
        return Recognition{.strings = {*m_struck},
                           .refusal = hearsSteadyTone(look) ? std::optional(Refusal::SteadyTone) : std::nullopt,
                           .measured = isFirstReport ? std::optional(m_measured) : std::nullopt,
                           .maybeTwoKeys = m_doubted.any(),
                           .doubted = m_doubted,
                           .flatterString = m_flatterString};
    }
    if (look.age < fullLook || m_reported) {
        return std::nullopt;
    }
    m_reported = 0;
    // The detector reports the room's own sound at the start of the stream as a blow.
    if (look.sound.before.duration() < timeBeforeABlow / 2) {
        return Recognition{.refusal = Refusal::NothingNew};
    }
    return Recognition{.refusal = isFaintNote(look.sound) ? Refusal::TooFaint : m_refusal};
}

} // namespace railsback
