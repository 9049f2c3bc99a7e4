#pragma once

#include "core/live/key_chooser.h"
#include "core/recognise/blow_detector.h"
#include "core/recognise/struck_string.h"

namespace railsback {

/// The recogniser for a blow that still sounds: it finds which key or keys were struck. It analyses the blow
/// several times as more of the note arrives; each analysis is called a look. It allows for the strings that
/// were already ringing.
class BlowNamer {
public:
    /// What the blow before the present one turned out to be.
    enum class LastSound { Strings, SteadyTone };

    /// `ringing` are the strings of the last blow, and `keyAtWork` is the last key that was read.
    BlowNamer(DetectedBlow blow, std::vector<StiffString> ringing, std::optional<KeyMemory> keyAtWork,
              LastSound last);

    [[nodiscard]] std::int64_t onset() const { return m_blow.onset; }
    [[nodiscard]] bool isCertain() const { return m_blow.certain; }
    [[nodiscard]] const std::optional<KeyMemory>& keyAtWork() const { return m_keyAtWork; }
    /// To be called when the next blow comes. Returns the bass string that was heard too briefly to be reported
    /// yet, if there is one.
    [[nodiscard]] std::optional<Recognition> cutShort() const {
        return m_reported ? std::nullopt : m_tentative;
    }
    /// The string has been pulled since the blow. That smears its lines, and they would pass for a second
    /// key's.
    void noteLeverMoved() { m_leverMoved = true; }
    /// To be called once in each hop. Empty unless a look is due and has something to report.
    std::optional<Recognition> step(const SampleHistory& history, const Aims& aims, const KeyChooser& chooser);

private:
    struct Look {
        BlowSound sound;
        /// The time after the blow at which this look was due.
        Seconds age;
        const Aims& aims;
        const KeyChooser& chooser;

        [[nodiscard]] Key keyOf(const StiffString& string) const {
            return chooser.nearestTo(string.firstPartial, aims);
        }
    };

    void nameStruckString(const Look& look);
    /// The strings of the key at work, if `heard` is one of them and they stand far apart.
    [[nodiscard]] std::optional<StringPair> findStringsApart(const Look& look, const StiffString& heard) const;
    /// Whether the struck string is one of the last blow's.
    [[nodiscard]] bool isRepeated() const;
    /// The two keys of the last blow, if both still sound.
    [[nodiscard]] std::optional<StringPair> findPairAgain(const Look& look) const;
    /// The struck key, and an earlier key that is still held down.
    [[nodiscard]] std::optional<StringPair> findHeldKey(const Look& look) const;
    /// Two keys that were struck together. If one was only brushed, it corrects the struck string instead.
    [[nodiscard]] std::optional<StringPair> findKeysTogether(const Look& look);
    /// The struck key, and a key an octave, a twelfth or a double octave above it.
    [[nodiscard]] std::optional<StringPair> findKeyAbove(const Look& look);
    [[nodiscard]] bool hearsSteadyTone(const Look& look) const;
    void findSecondKey(const Look& look);
    [[nodiscard]] std::optional<Recognition> report(const Look& look);

    DetectedBlow m_blow;
    std::vector<StiffString> m_ringing;
    std::optional<KeyMemory> m_keyAtWork;
    bool m_afterSteadyTone;
    std::size_t m_looksDone = 0;
    std::optional<StiffString> m_struck;
    Measurement m_measured;
    std::optional<Hertz> m_flatterString;
    std::optional<Recognition> m_tentative;
    /// No later look will change the struck string.
    bool m_sure = false;
    bool m_leverMoved = false;
    /// Why the last look named no string.
    Refusal m_refusal = Refusal::NothingNew;
    std::optional<StringPair> m_pair;
    /// The partials that the struck string would share with a suspected key above it.
    PartialSet m_doubted;
    /// How many strings the last look reported. It is reset when a look finds another struck string.
    std::optional<std::size_t> m_reported;
};

} // namespace railsback
