#include "core/import/file_keys.h"

#include "core/base/statistics.h"
#include "core/compare/same_piano.h"
#include "core/import/name_schemes.h"
#include "core/recognise/key_naming.h"
#include "core/theory/typical_piano.h"

#include <set>

namespace railsback {

namespace {

/// A name agrees with the others if it puts the piano within this of where they do.
constexpr Cents namesAgreeWithin{150};
constexpr Cents nearestKeyWithin{50};
/// Two takes of a key that lie this far apart were made before and after a pitch raise.
constexpr Cents otherPitchFrom{35};
/// Two recordings of one string lie this close.
constexpr Cents twinWithin{10};
/// So many names do not agree on a wrong semitone by a slip of the hand.
constexpr std::size_t fewestNamesThatPersuade = 3;
/// Pianos sink by a whole tone and more, but none stands much above the highest concert pitch.
constexpr Cents sharpestPiano{170};

std::vector<Cents> within(Cents limit, Cents of, std::vector<Cents> offsets) {
    std::erase_if(offsets, [&](Cents each) { return abs(each - of) >= limit; });
    return offsets;
}

/// A name beside its sound.
struct Claim {
    std::optional<Key> said;
    const NamedSound* sound = nullptr;
    std::optional<Key> heard;
    /// From where the rest of the piano has the key that was said.
    Cents stray;

    [[nodiscard]] bool isBorneOut() const { return said && said == heard; }
    [[nodiscard]] bool isOfANeighbour() const {
        return said && heard && said != heard && std::abs(*heard - *said) <= 2;
    }
    /// Nothing casts doubt on the key that was heard.
    [[nodiscard]] bool holds(std::optional<Key> key) const {
        return heard && heard == key && said.value_or(*heard) == heard;
    }
};

/// Whether two notes are of one string. A slack string may come to rest at its neighbour's pitch, but is
/// stiffer.
bool areTwins(const NamedSound& one, const NamedSound& other) {
    return abs(interval(*one.pitch, *other.pitch)) < twinWithin &&
           !(one.inharmonicity && other.inharmonicity &&
             StringChange{{}, {*one.pitch, *one.inharmonicity}, {*other.pitch, *other.inharmonicity}}
                 .isBeyondOnePiano());
}

bool anyHolds(std::span<const Claim> claims, std::optional<Key> key) {
    return std::ranges::any_of(claims, [&](const Claim& other) { return other.holds(key); });
}

/// After a key that was played twice or left out, a count is no longer the key's number.
std::vector<FileKey> keysOfACount(std::span<const Claim> claims) {
    std::vector<FileKey> keys;
    for (std::size_t i = 0; i < claims.size(); ++i) {
        const bool hasSlipped = claims[i].isOfANeighbour() || (i > 0 && claims[i - 1].isOfANeighbour()) ||
                                (i + 1 < claims.size() && claims[i + 1].isOfANeighbour());
        keys.push_back({hasSlipped && !claims[i].isBorneOut() ? std::nullopt : claims[i].said});
    }
    return keys;
}

/// Whether many keys have a second take at another pitch, or one has at concert pitch. Black keys that bear a
/// white key's name, in a spelling that is not understood, look much the same.
bool hasTakesAtTwoPitches(std::span<const Claim> claims, Cents flatness) {
    std::size_t takes = 0;
    bool anyIsRaised = false;
    std::set<int> blackKeys;
    bool allAreBlack = true;
    for (const Claim& claim : claims) {
        const auto isANamesake = [&](const Claim& other) {
            return &other != &claim && other.said == claim.said;
        };
        if (claim.heard && abs(claim.stray) >= otherPitchFrom && std::ranges::any_of(claims, isANamesake)) {
            ++takes;
            anyIsRaised |= claim.isOfANeighbour() && abs(claim.stray - flatness) < otherPitchFrom;
            allAreBlack &= claim.isBorneOut() || claim.heard->isBlack();
            if (claim.isOfANeighbour()) {
                blackKeys.insert(claim.heard->pitchClass());
            }
        }
    }
    const bool isASpelling = allAreBlack && blackKeys.size() > 1;
    return (anyIsRaised || takes >= fewestNamesThatPersuade) && !isASpelling;
}

/// A note that is a semitone under its name may be a slack string's. Not if another file holds that very
/// string, or has changed names with it, or holds the key that was said while the one that was heard is
/// missing.
bool mayBeSlack(const Claim& claim, std::span<const Claim> claims) {
    const auto gainsays = [&](const Claim& other) {
        return (other.holds(claim.heard) && areTwins(*claim.sound, *other.sound)) ||
               (other.heard == claim.said && other.said == claim.heard);
    };
    return claim.stray < Cents{} && std::ranges::none_of(claims, gainsays) &&
           (!anyHolds(claims, claim.said) || anyHolds(claims, claim.heard));
}

std::vector<FileKey> keysOfNames(std::span<const Claim> claims, bool mostAreNamed, Cents flatness) {
    const bool isAPitchRaise = hasTakesAtTwoPitches(claims, flatness);
    std::vector<FileKey> keys;
    for (const Claim& claim : claims) {
        keys.push_back({claim.said, claim.isOfANeighbour() && !isAPitchRaise &&
                                        !(mostAreNamed && mayBeSlack(claim, claims))});
    }
    return keys;
}

class NameReader {
public:
    NameReader(std::span<const NamedSound> sounds, const KnownOfPiano& piano)
        : m_sounds(sounds), m_piano(piano) {
        for (const NamedSound& sound : sounds) {
            if (sound.pitch) {
                m_pitches.push_back(*sound.pitch);
            }
        }
        m_pitchBySound = nameKeys(m_pitches, piano.compass, piano.pitch, piano.concertPitch).pianoPitch;
    }

    [[nodiscard]] NameReading read() const {
        QStringList names;
        std::ranges::transform(m_sounds, std::back_inserter(names), &NamedSound::name);
        const std::vector<NameScheme> schemes = schemesFor(names, m_piano.compass);
        const NameScheme* chosen = nullptr;
        Support best{-1, m_pitchBySound};
        for (const NameScheme& scheme : schemes) {
            if (const std::optional<Support> support = supportFor(scheme);
                support && support->strength > best.strength) {
                chosen = &scheme;
                best = *support;
            }
        }
        if (chosen != nullptr) {
            return readBy(*chosen, best.pianoPitch);
        }
        const bool looksLikeKeys = std::ranges::any_of(schemes, [&](const NameScheme& scheme) {
            return (scheme.kind == NameScheme::Kind::Notes || scheme.kind == NameScheme::Kind::KeyNumbers) &&
                   isMost(offsetsBy(scheme).size());
        });
        return looksLikeKeys ? NameReading{.keys = std::vector<FileKey>(m_sounds.size()), .contradicted = true}
                             : readBy(schemes.front(), m_pitchBySound);
    }

private:
    struct Support {
        double strength = 0;
        Cents pianoPitch;
    };

    [[nodiscard]] bool isMost(std::size_t notes) const { return 2 * notes > m_pitches.size(); }

    /// Where each name puts the piano.
    [[nodiscard]] std::vector<Cents> offsetsBy(const NameScheme& scheme) const {
        std::vector<Cents> offsets;
        for (std::size_t i = 0; i < m_sounds.size(); ++i) {
            if (const std::optional<Key> key = scheme.keyOf(i); key && m_sounds[i].pitch) {
                offsets.push_back(offsetFromUsual(*key, *m_sounds[i].pitch));
            }
        }
        return offsets;
    }

    [[nodiscard]] std::ptrdiff_t notesOffTheKeyboardAt(Cents pianoPitch) const {
        return std::ranges::count_if(m_pitches, [&](Hertz pitch) {
            const Cents stretch = typical::stretch(midiPosition(pitch));
            return !m_piano.compass.contains(nearestKey(transposed(pitch, -pianoPitch - stretch)));
        });
    }

    /// Whether so many agreeing names may put the piano at another semitone than its sound does.
    [[nodiscard]] bool mayMoveThePiano(NameScheme::Kind kind, std::size_t agreeing, Cents pitch) const {
        if (pitch < -furthestPitch || pitch > sharpestPiano) {
            return false;
        }
        const Cents likely = m_piano.pitch.value_or(interval(standardPitch, m_piano.concertPitch));
        const bool isLikelier = abs(pitch - likely) < abs(m_pitchBySound - likely);
        const std::ptrdiff_t offBySound = notesOffTheKeyboardAt(m_pitchBySound);
        if (kind == NameScheme::Kind::Count) {
            // The keyboard is longer than was said, and that has misled the sound.
            return isMost(agreeing) && isLikelier && offBySound > 0;
        }
        const bool areEnough = agreeing >= fewestNamesThatPersuade || (isMost(agreeing) && !m_piano.pitch);
        return areEnough && (notesOffTheKeyboardAt(pitch) <= offBySound ||
                             (isMost(agreeing) && (isLikelier || kind == NameScheme::Kind::Notes)));
    }

    [[nodiscard]] std::optional<Support> supportFor(const NameScheme& scheme) const {
        const std::vector<Cents> offsets = offsetsBy(scheme);
        if (offsets.empty()) {
            return std::nullopt;
        }
        Cents pitch = median(offsets);
        const std::size_t agreeing = within(namesAgreeWithin, pitch, offsets).size();
        // Nearly half of the names may be a semitone off, if the black keys' are not understood.
        if (const std::vector<Cents> borneOut = within(nearestKeyWithin, m_pitchBySound, offsets);
            3 * borneOut.size() > offsets.size()) {
            pitch = isMost(agreeing) ? median(borneOut) : m_pitchBySound;
        } else if (!mayMoveThePiano(scheme.kind, agreeing, pitch)) {
            if (agreeing >= fewestNamesThatPersuade || scheme.kind == NameScheme::Kind::Count) {
                return std::nullopt;
            }
            pitch = m_pitchBySound;
        }
        const std::size_t near = within(namesAgreeWithin, pitch, offsets).size();
        const std::size_t plain = within(nearestKeyWithin, pitch, offsets).size();
        if (2 * near < offsets.size() || static_cast<double>(near) <= scheme.handicap ||
            (plain == 0 && scheme.isOtherSpelling)) {
            return std::nullopt;
        }
        return Support{
            static_cast<double>(near + plain) / 2 - scheme.handicap - abs(pitch) / furthestPitch * 0.1, pitch};
    }

    [[nodiscard]] NameReading readBy(const NameScheme& scheme, Cents pianoPitch) const {
        const std::vector<Key> bySound = nameKeys(m_pitches, m_piano.compass, pianoPitch).keys;
        std::vector<Claim> claims;
        auto heard = bySound.begin();
        for (const NamedSound& sound : m_sounds) {
            Claim claim{scheme.keyOf(claims.size()), &sound};
            if (sound.pitch) {
                claim.heard = *heard++;
                claim.stray = claim.said ? offsetFromUsual(*claim.said, *sound.pitch) - pianoPitch : Cents{};
            }
            // The sound alone would put two takes of a key on two keys, if they lie far apart.
            if (claim.said && sound.pitch &&
                (scheme.kind != NameScheme::Kind::Count || abs(claim.stray) < nearestKeyWithin)) {
                claim.heard = *claim.said + (abs(claim.stray) < plainlyTheNextKey
                                                 ? 0
                                                 : static_cast<int>(std::lround(claim.stray.value / 100)));
            }
            claims.push_back(claim);
        }
        NameReading reading{scheme.kind == NameScheme::Kind::Count
                                ? keysOfACount(claims)
                                : keysOfNames(claims, isMost(offsetsBy(scheme).size()),
                                              interval(standardPitch, m_piano.concertPitch) - pianoPitch)};
        // A count that has slipped may agree with the wrong semitone from there on.
        reading.settlesSemitone =
            std::ranges::any_of(claims, &Claim::isBorneOut) &&
            (scheme.kind != NameScheme::Kind::Count || std::ranges::none_of(claims, &Claim::isOfANeighbour));
        if (std::ranges::any_of(reading.keys, [](const FileKey& key) { return key.counting().has_value(); })) {
            reading.pianoPitch = pianoPitch;
        }
        return reading;
    }

    std::span<const NamedSound> m_sounds;
    const KnownOfPiano& m_piano;
    /// Of the sounds in which one was heard.
    std::vector<Hertz> m_pitches;
    Cents m_pitchBySound;
};

} // namespace

NameReading readFileNames(std::span<const NamedSound> sounds, const KnownOfPiano& piano) {
    return NameReader(sounds, piano).read();
}

} // namespace railsback
