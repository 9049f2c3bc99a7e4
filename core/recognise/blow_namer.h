#pragma once

#include "core/recognise/blow_detector.h"
#include "core/recognise/key_chooser.h"
#include "core/recognise/struck_string.h"

namespace railsback {

/// The recogniser for a blow that still sounds: which key or keys did it fall on? It looks several times, as
/// more of the note has sounded, and allows for the strings that rang already.
class BlowNamer {
public:
    /// `ringing` are the strings of the last blow, which may have been a steady tone.
    BlowNamer(Blow blow, std::vector<StiffString> ringing, bool afterSteadyTone);

    [[nodiscard]] std::int64_t onset() const { return m_blow.onset; }
    [[nodiscard]] bool isCertain() const { return m_blow.certain; }
    /// The next blow has come. Returns the bass string that was heard too briefly to be reported yet, if any.
    [[nodiscard]] std::optional<Recognition> cutShort() const {
        return m_reported ? std::nullopt : m_tentative;
    }
    /// The string has been pulled since the blow. That smears its lines, and they would pass for a second
    /// key's.
    void noteLeverMoved() { m_leverMoved = true; }
    /// To be called once in each hop. Empty unless a look is due, and finds something.
    std::optional<Recognition> step(const SampleHistory& history, const Aims& aims, const KeyChooser& chooser);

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
    [[nodiscard]] std::optional<StringPair> findKeysTogether(const Look& look);
    [[nodiscard]] std::optional<StringPair> findKeyAbove(const Look& look);
    [[nodiscard]] bool isSteady(const Look& look) const;
    void findSecondKey(const Look& look);
    [[nodiscard]] std::optional<Recognition> report(const Look& look);

    Blow m_blow;
    std::vector<StiffString> m_ringing;
    bool m_afterSteadyTone;
    std::size_t m_looks = 0;
    std::optional<StiffString> m_struck;
    Measurement m_measured;
    std::optional<Recognition> m_tentative;
    /// No later look will change the name.
    bool m_sure = false;
    bool m_leverMoved = false;
    /// Why the last look named no string.
    Refusal m_refusal = Refusal::NothingNew;
    std::optional<StringPair> m_pair;
    PartialSet m_doubted;
    /// How many strings the last look reported; it is void once the struck string has another name.
    std::optional<std::size_t> m_reported;
};

} // namespace railsback
