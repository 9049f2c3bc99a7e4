#include "core/live/blow_namer.h"

#include "core/recognise/impostors.h"
#include "core/recognise/split_unison.h"
#include "core/recognise/struck_string.h"

#include <array>
#include <utility>

namespace railsback {

namespace {

constexpr std::array lookAges{firstLook, secondLook, fullLook, lastNamingLook, Seconds{1.2}, Seconds{2.4}};
constexpr Seconds timeBeforeABlow{0.6};
/// In fewer periods the partials are not resolved, and the pitch is measured ten cents off.
constexpr double leastPeriods = 5.5;
/// A new key that stands less far above the noise floor would read several cents off. Bass notes are exempt,
/// because their own crowded partials raise the floor.
constexpr Decibels leastNewClearance{24};
/// A note that stands this far above the noise floor is nearly always named.
constexpr Decibels surelyNamed{28};
/// The strings of the key at work are looked for from this far below where it was found to this far above where
/// it was last heard.
constexpr Cents unisonReachDown{40};
constexpr Cents unisonReachUp{70};
/// Strings that are nearer than this, beyond how far an untouched key wavers, are read as one unison that
/// beats.
constexpr Cents leastSplit{14};
/// A string that has not been turned is found again within this.
constexpr Cents unmovedWithin{10};

/// Whether a sound that could not be named has a new line in it, but only just above the noise.
bool isFaintNote(const BlowSound& sound) {
    const SoundView start = sound.note.part({}, firstLook);
    const std::optional<Peak> line = newLineIn(start, sound.before.part({}, firstLook));
    return line && line->clearance < surelyNamed && !sound.certain;
}

} // namespace

bool BlowNamer::mayStillName(const BlowSigns& signs) const {
    // To save time, a faint sound that is plainly no blow gets no further look.
    return (m_odds > -signs.plainBlow || m_earlier.isAsLoudAsABlow(m_blow, signs)) &&
           (!m_reported || (m_blow.certain && lookAges.at(m_looksDone - 1) < lastNamingLook));
}

std::optional<Recognition> BlowNamer::cutShort() {
    if (m_reported || !m_tentative) {
        return std::nullopt;
    }
    m_struck = m_tentative->strings.front();
    m_measured = m_tentative->measured.value();
    m_reported = 1;
    return m_tentative;
}

std::optional<Recognition> BlowNamer::step(const SampleHistory& history, const EarlierBlows& earlier,
                                           const NamingAids& aids) {
    const auto due = static_cast<std::size_t>(
        std::ranges::upper_bound(lookAges, history.timeOf(history.end() - m_blow.onset)) - lookAges.begin());
    if (std::exchange(m_looksDone, due) == due) {
        return std::nullopt;
    }
    if (!m_struck) {
        m_earlier = earlier;
        m_keyAtWork = aids.chooser.keyAtWork(aids.aims);
    }
    m_earlier.room = earlier.room;
    const Look look{
        aids,
        m_earlier,
        {history.since(m_blow.onset), history.before(m_blow.onset, timeBeforeABlow), m_blow.certain},
        lookAges.at(due - 1)};
    if (!m_sure && look.age <= lastNamingLook) {
        const std::optional<StiffString> heard = struckString(look.sound, m_earlier.ringing);
        // Two keys can pass for their common root, which is no string of this piano, or for none at all.
        if (!(heard && nameStruckString(look, *heard)) && !m_struck && m_blow.certain && look.age >= fullLook &&
            m_earlier.isAsLoudAsABlow(m_blow, look.signs)) {
            if (const std::optional<TwoStrings> two = findTwoStringsIn(look, false); two && two->certain) {
                nameStruckString(look, two->main);
            }
        }
    }
    findSecondKey(look);
    return report(look);
}

bool BlowNamer::nameStruckString(const Look& look, StiffString heard) {
    if (heard.firstPartial.value * look.age.value < leastPeriods && look.age < fullLook) {
        return false;
    }
    // Of a key's strings the sharpest is read, since that is the one that could break.
    const std::optional<StringPair> split = m_flatterString ? std::nullopt : findStringsApart(look, heard);
    if (split) {
        heard = split->back();
    }
    if (m_struck && !split && (m_flatterString || isSameString(*m_struck, heard))) {
        // Later looks at a top note would find only the strings that ring in sympathy with it.
        m_sure = heard.firstPartial > trebleFrom || look.age >= fullLook;
        return true;
    }
    tl::expected<Measurement, Refusal> measured = measureString(look.sound.note, heard, m_earlier.roomLines);
    if (!measured) {
        m_refusal = measured.error();
        return false;
    }

    if (split) {
        // The low partials of the two strings merge, and would bend the fit.
        measured->firstPartial = heard.firstPartial;
        measured->inharmonicity = heard.inharmonicity;
        for (Partial& partial : measured->partials) {
            partial.frequency = heard.partial(partial.number);
        }
    }
    const bool wasLastRead =
        split || (!m_earlier.ringing.empty() && isSameString(heard, m_earlier.ringing.front()));
    const bool bass = measured->firstPartial < bassBelow;
    if (!bass && !wasLastRead && measured->clearance < leastNewClearance) {
        m_refusal = Refusal::TooFaint;
        return false;
    }
    const BlowTraits traits = traitsOf(look.sound, *measured);
    const Aim& aim = look.aims[look.keyOf(heard)];
    const BlowContext context{m_earlier.touch, aim.string, aim.distanceTo(traits.pitch),
                              wasLastRead ? std::optional(m_earlier.level) : std::nullopt};
    m_odds =
        (m_judged && isSameString(*m_judged, heard) ? m_odds : 0) + logOddsOfABlow(traits, context, look.signs);
    m_judged = heard;
    // An early look goes to another key only on good odds, since a later one tells a voice better.
    if (m_odds < (wasLastRead || look.age >= fullLook ? 0 : look.signs.plainBlow / 2)) {
        return false;
    }
    m_flatterString = split ? std::optional(split->front().firstPartial) : m_flatterString;
    m_level = traits.level;
    m_touch = touchAfter(traits, context, look.signs);
    const StiffString string{measured->firstPartial, measured->inharmonicity.value_or(heard.inharmonicity)};
    // This early, two bass keys together can pass for almost any single key. So the result is held back, and
    // reported only if the next blow comes before a later look.
    if (look.age < fullLook && bass && !wasLastRead) {
        m_tentative = {.strings = {string}, .measured = *measured};
        return true;
    }
    m_measured = *measured;
    m_struck = string;
    m_reported.reset();
    return true;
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

void BlowNamer::findSecondKey(const Look& look) {
    if (!m_struck || m_flatterString) {
        m_second = {};
        return;
    }
    m_second.search(look, *m_struck, m_leverMoved);
    if (const std::optional<StiffString>& held = m_second.heldAlone();
        held && !isSameString(*held, *m_struck)) {
        if (const tl::expected<Measurement, Refusal> measured = measureString(look.sound.note, *held)) {
            m_measured = *measured;
            m_struck = held;
            m_reported.reset();
        }
    }
}

bool BlowNamer::hearsSteadyTone(const Look& look) const {
    // An early look cannot tell a steady tone from a string, and an uncertain blow may be only a string's
    // aftersound or the end of a beep. In both cases the last blow's verdict stands.
    const bool isToneAgain = m_earlier.steadyTone && isSameString(*m_earlier.steadyTone, *m_struck);
    const bool doubtful = (isToneAgain || m_earlier.rings(*m_struck)) && !m_blow.certain;
    if (isToneAgain && (look.age < fullLook || doubtful)) {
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
    if (const std::optional<StringPair>& pair = m_second.pair()) {
        // At the first look a key that is being let go still sounds.
        if (look.age == firstLook) {
            return std::nullopt;
        }
        m_reported = 2;
        const bool upperStruck = isSameString(*m_struck, (*pair)[1]);
        return Recognition{.strings = {(*pair)[upperStruck ? 1 : 0], (*pair)[upperStruck ? 0 : 1]}};
    }
    if (m_struck) {
        // A check is often played again, and its second key may show only at a later look.
        if (m_earlier.ringing.size() == 2 && m_earlier.rings(*m_struck) && look.age < fullLook) {
            m_tentative = {.strings = {*m_struck}, .measured = m_measured};
            return std::nullopt;
        }
        const bool isFirstReport = std::exchange(m_reported, 1) != 1U;
        // A tuning fork does die away at last, but never shows a B.
        m_isSteadyTone =
            hearsSteadyTone(look) || (m_isSteadyTone && look.age > lastNamingLook &&
                                      !m_measured.inharmonicity && m_struck->firstPartial < trebleFrom);
        return Recognition{.strings = {*m_struck},
                           .refusal = m_isSteadyTone ? std::optional(Refusal::SteadyTone) : std::nullopt,
                           .measured = isFirstReport ? std::optional(m_measured) : std::nullopt,
                           .maybeTwoKeys = m_second.doubted().any(),
                           .doubted = m_second.doubted(),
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
