#include "core/import/file_keys.h"

#include "core/base/statistics.h"
#include "core/recognise/key_naming.h"
#include "core/theory/typical_piano.h"
#include "core/words/note_names.h"

#include <QRegularExpression>

#include <set>

namespace railsback {

namespace {

/// A name agrees with the others if it puts the piano within this of where they do.
constexpr Cents namesAgreeWithin{150};
constexpr Cents nearestKeyWithin{50};
/// A note this near to a higher key is that key's: strings go slack, but do not rise by a semitone.
constexpr Cents plainlyAHigherKey{30};
/// Two recordings of one string lie this close, which a slack string seldom does to its neighbour.
constexpr Cents twinWithin{10};
/// So many names do not agree on a wrong semitone by a slip of the hand.
constexpr std::size_t fewestNamesThatPersuade = 3;
/// Pianos sink by a whole tone and more, but none stands much above the highest concert pitch.
constexpr Cents sharpestPiano{170};
/// A recorder's count may lack the files that were deleted.
constexpr double leastShareOfSteps = 0.75;
/// The first few files may have been trials.
constexpr int latestStartOfACount = 9;

using Numbers = std::vector<std::optional<int>>;

std::vector<Cents> within(Cents limit, Cents of, std::vector<Cents> offsets) {
    std::erase_if(offsets, [&](Cents each) { return abs(each - of) >= limit; });
    return offsets;
}

/// One way of reading all the names.
struct Scheme {
    enum class Kind {
        Notes,
        KeyNumbers,
        /// Among other words, so they may be keys, or a date or a time.
        OtherNumbers,
        /// Numbers that may as well count a recorder's files, which rise with the keys whatever key was first.
        Count
    };

    Kind kind = Kind::Notes;
    Numbers numbers;
    /// Added to a name's number, it gives the MIDI number.
    int offset = 0;
    /// An unusual scheme needs more agreeing files than this, and as many more than a usual one.
    double handicap = 0;
    /// It is not the user's own, and needs a name that it plainly explains.
    bool isOtherSpelling = false;

    [[nodiscard]] std::optional<Key> keyOf(std::size_t index) const {
        const Key key{numbers[index].value_or(-1000) + offset};
        return key >= keys::C0 && key <= keys::B8 ? std::optional(key) : std::nullopt;
    }
};

/// The first number in each name, or the last, as MIDI numbers. Numbers in a row are a count, unless the names
/// call them keys, or begin with them and the first is too high.
Scheme schemeOfNumbers(std::span<const NamedSound> sounds, bool last) {
    static const QRegularExpression digits(R"((?<![0-9])[0-9]{1,4}(?![0-9]))");
    static const QRegularExpression keyWord(R"((?<!\p{L})(key|midi)[ _-]?[0-9])",
                                            QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression bare(R"(^[0-9]{1,3}(?![0-9\p{L}]))");
    Scheme scheme{Scheme::Kind::KeyNumbers, Numbers(sounds.size()), 0, 0.2};
    std::set<int> distinct;
    for (std::size_t i = 0; i < sounds.size(); ++i) {
        std::optional<int>& number = scheme.numbers[i];
        for (const QRegularExpressionMatch& match : digits.globalMatch(sounds[i].name)) {
            number = last || !number ? match.captured().toInt() : number;
        }
        if (number) {
            distinct.insert(*number);
        }
    }
    const auto areKeys = std::ranges::count_if(sounds, [&](const NamedSound& sound) {
        return sound.name.contains(keyWord) ||
               (sound.name.contains(bare) && *distinct.begin() > latestStartOfACount);
    });
    if (2 * areKeys < std::ranges::count_if(
                          scheme.numbers, [](std::optional<int> each) { return each.has_value(); })) {
        const auto steps =
            std::ranges::count_if(distinct, [&](int each) { return distinct.contains(each + 1); });
        const bool areInARow =
            static_cast<double>(steps) >= leastShareOfSteps * static_cast<double>(distinct.size() - 1);
        scheme.kind = areInARow ? Scheme::Kind::Count : Scheme::Kind::OtherNumbers;
    }
    return scheme;
}

/// The plainest comes first.
std::vector<Scheme> schemesFor(std::span<const NamedSound> sounds, Compass compass) {
    std::vector<Scheme> schemes;
    const bool german = noteNamesInUse() == NoteNames::German;
    for (const Spelling spelling : {Spelling{german, false}, {!german, false}, {german, true}}) {
        Numbers notes;
        for (const NamedSound& sound : sounds) {
            const std::optional<Key> note = noteNameIn(sound.name, spelling);
            notes.push_back(note ? std::optional(note->midi) : std::nullopt);
        }
        const bool isOther = !schemes.empty();
        for (const int octaves : {0, 1, -1}) {
            schemes.push_back({Scheme::Kind::Notes, notes, 12 * octaves,
                               (isOther ? 0.2 : 0) + 2 * std::abs(octaves), isOther});
        }
    }
    for (const bool last : {false, true}) {
        Scheme scheme = schemeOfNumbers(sounds, last);
        schemes.push_back(scheme);
        const bool fromZero = std::ranges::count(scheme.numbers, std::optional(0)) > 0;
        scheme.offset = compass.lowest.midi - (fromZero ? 0 : 1);
        scheme.handicap *= 2;
        schemes.push_back(scheme);
    }
    return schemes;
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
        const std::vector<Scheme> schemes = schemesFor(m_sounds, m_piano.compass);
        const Scheme* chosen = nullptr;
        Support best{-1, m_pitchBySound};
        for (const Scheme& scheme : schemes) {
            if (const std::optional<Support> support = supportFor(scheme);
                support && support->strength > best.strength) {
                chosen = &scheme;
                best = *support;
            }
        }
        if (chosen != nullptr) {
            return readBy(*chosen, best.pianoPitch);
        }
        const bool looksLikeKeys = std::ranges::any_of(schemes, [&](const Scheme& scheme) {
            return (scheme.kind == Scheme::Kind::Notes || scheme.kind == Scheme::Kind::KeyNumbers) &&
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
    [[nodiscard]] std::vector<Cents> offsetsBy(const Scheme& scheme) const {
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
    [[nodiscard]] bool mayMoveThePiano(Scheme::Kind kind, std::size_t agreeing, Cents pitch) const {
        if (pitch < -furthestPitch || pitch > sharpestPiano) {
            return false;
        }
        const Cents likely = m_piano.pitch.value_or(interval(standardPitch, m_piano.concertPitch));
        const bool isLikelier = abs(pitch - likely) < abs(m_pitchBySound - likely);
        const std::ptrdiff_t offBySound = notesOffTheKeyboardAt(m_pitchBySound);
        if (kind == Scheme::Kind::Count) {
            // The keyboard is longer than was said, and that has misled the sound.
            return isMost(agreeing) && isLikelier && offBySound > 0;
        }
        const bool areEnough = agreeing >= fewestNamesThatPersuade || (isMost(agreeing) && !m_piano.pitch);
        return areEnough && (notesOffTheKeyboardAt(pitch) <= offBySound ||
                             (isMost(agreeing) && (isLikelier || kind == Scheme::Kind::Notes)));
    }

    [[nodiscard]] std::optional<Support> supportFor(const Scheme& scheme) const {
        const std::vector<Cents> offsets = offsetsBy(scheme);
        if (offsets.empty()) {
            return std::nullopt;
        }
        Cents pitch = median(offsets);
        const std::size_t agreeing = within(namesAgreeWithin, pitch, offsets).size();
        if (abs(pitch - m_pitchBySound) < nearestKeyWithin) {
            // Without the names that are a semitone off, which would draw the median towards them.
            pitch =
                isMost(agreeing) ? median(within(nearestKeyWithin, m_pitchBySound, offsets)) : m_pitchBySound;
        } else if (!mayMoveThePiano(scheme.kind, agreeing, pitch)) {
            if (agreeing >= fewestNamesThatPersuade || scheme.kind == Scheme::Kind::Count) {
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

    /// Each sound's key without any name, on a piano at that pitch.
    [[nodiscard]] std::vector<std::optional<Key>> keysBySoundAt(Cents pianoPitch) const {
        const std::vector<Key> named = nameKeys(m_pitches, m_piano.compass, pianoPitch).keys;
        std::vector<std::optional<Key>> all;
        auto key = named.begin();
        for (const NamedSound& sound : m_sounds) {
            all.push_back(sound.pitch ? std::optional(*key++) : std::nullopt);
        }
        return all;
    }

    /// A name that is a semitone off its sound may be a slack string's. Not if another file holds that key, or
    /// the very same string, or if the two files have each other's names.
    [[nodiscard]] bool isGainsaid(std::size_t index, const Scheme& scheme,
                                  const std::vector<std::optional<Key>>& heard) const {
        const std::optional<Key> said = scheme.keyOf(index);
        for (std::size_t other = 0; other < m_sounds.size(); ++other) {
            if (other == index || !heard[other]) {
                continue;
            }
            const Key otherSaid = scheme.keyOf(other).value_or(*heard[other]);
            const bool isSure = otherSaid == heard[other];
            const bool isTwin = abs(interval(*m_sounds[other].pitch, *m_sounds[index].pitch)) < twinWithin;
            if ((isSure && isTwin) || (heard[other] == said && (isSure || otherSaid == heard[index]))) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] NameReading readBy(const Scheme& scheme, Cents pianoPitch) const {
        const std::vector<std::optional<Key>> heard = keysBySoundAt(pianoPitch);
        const bool mostAreNamed = isMost(offsetsBy(scheme).size());
        const auto isANeighbour = [&](std::size_t i) {
            const std::optional<Key> said = scheme.keyOf(i);
            return said && heard[i] && *heard[i] != *said && std::abs(*heard[i] - *said) <= 2;
        };
        const auto isPlainlyHigher = [&](std::size_t i) {
            return heard[i] > scheme.keyOf(i) &&
                   abs(offsetFromUsual(*heard[i], *m_sounds[i].pitch) - pianoPitch) < plainlyAHigherKey;
        };
        NameReading reading;
        for (std::size_t i = 0; i < m_sounds.size(); ++i) {
            FileKey& key = reading.keys.emplace_back(FileKey{scheme.keyOf(i)});
            const bool isBorneOut = key.said && key.said == heard[i];
            if (scheme.kind == Scheme::Kind::Count) {
                // After a key that was played twice or left out, the count is no longer the key's number.
                const bool hasSlipped = isANeighbour(i) || (i > 0 && isANeighbour(i - 1)) ||
                                        (i + 1 < m_sounds.size() && isANeighbour(i + 1));
                key.said = hasSlipped && !isBorneOut ? std::nullopt : key.said;
            } else {
                key.isOverruled =
                    isANeighbour(i) && (!mostAreNamed || isPlainlyHigher(i) || isGainsaid(i, scheme, heard));
            }
            reading.settlesSemitone |= isBorneOut;
            reading.pianoPitch = key.counting() ? pianoPitch : reading.pianoPitch;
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
