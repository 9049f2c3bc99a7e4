#pragma once

#include "core/live/blow_detector.h"
#include "core/live/blow_follower.h"
#include "core/live/key_chooser.h"
#include "core/live/struck_string.h"
#include "core/recognise/two_keys.h"

namespace railsback {

/// What one look at a blow found.
struct BlowHeard {
    enum class Kind {
        /// A knock or a damper: what sounded before goes on.
        NoNewNote,
        TooQuiet,
        OneKey,
        TwoKeys
    };

    Kind kind = Kind::NoNewNote;
    /// The string that was struck, and then the other of two.
    std::vector<StiffString> strings;
    /// With OneKey, unless the last look has already reported that string.
    std::optional<Measurement> measured;
    /// With OneKey: the partials in which a second key may be hiding.
    PartialSet doubted;
};

/// Finds out which key or keys one blow fell on. It looks several times, as more of the note has sounded.
class BlowNamer {
public:
    /// `ringing` are the strings of the last blow.
    BlowNamer(Blow blow, std::vector<StiffString> ringing);

    [[nodiscard]] std::int64_t onset() const { return m_blow.onset; }
    [[nodiscard]] bool isCertain() const { return m_blow.certain; }
    /// The next blow has come. Returns the bass string that was heard too briefly to be reported yet, if any.
    [[nodiscard]] std::optional<BlowHeard> cutShort() const { return m_reported ? std::nullopt : m_tentative; }
    /// The string has been pulled since the blow. That smears its lines, and they would pass for a second
    /// key's.
    void noteLeverMoved() { m_leverMoved = true; }
    /// To be called once in each hop. Empty unless a look is due, and finds something.
    std::optional<BlowHeard> step(const SampleHistory& history, const Aims& aims, const KeyChooser& chooser);

private:
    struct Look {
        BlowSound sound;
        /// The age at which it was due.
        Seconds age;
        const Aims& aims;
        const KeyChooser& chooser;

        [[nodiscard]] Key keyOf(const StiffString& string) const {
            return chooser.nearestTo(string.firstPartial, aims);
        }
    };

    void nameStruckString(const Look& look);
    /// The struck string is one of the last blow's.
    [[nodiscard]] bool isRepeated() const;
    [[nodiscard]] std::optional<StringPair> findPairAgain(const Look& look) const;
    [[nodiscard]] std::optional<StringPair> findHeldKey(const Look& look) const;
    [[nodiscard]] std::optional<StringPair> findKeysTogether(const Look& look) const;
    [[nodiscard]] std::optional<StringPair> findKeyAbove(const Look& look);
    void findSecondKey(const Look& look);
    [[nodiscard]] std::optional<BlowHeard> report(const Look& look);

    Blow m_blow;
    std::vector<StiffString> m_ringing;
    std::size_t m_looks = 0;
    std::optional<StiffString> m_struck;
    Measurement m_measured;
    std::optional<BlowHeard> m_tentative;
    /// No later look will change the name.
    bool m_sure = false;
    bool m_leverMoved = false;
    bool m_tooQuiet = false;
    std::optional<StringPair> m_pair;
    PartialSet m_doubted;
    /// What the last look reported; it is void once the struck string has another name.
    std::optional<BlowHeard::Kind> m_reported;
};

} // namespace railsback
