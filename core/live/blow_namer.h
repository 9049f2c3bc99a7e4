#pragma once

#include "core/live/second_key.h"

namespace railsback {

/// The recogniser for a blow that still sounds: it finds which key or keys were struck. It analyses the blow
/// several times as more of the note arrives. It allows for the strings that
/// were already ringing.
class BlowNamer {
public:
    explicit BlowNamer(DetectedBlow blow) : m_blow(blow) {}

    [[nodiscard]] const DetectedBlow& blow() const { return m_blow; }
    /// The BlowTraits::level of the struck string.
    [[nodiscard]] Decibels level() const { return m_level; }
    /// The touch with this blow.
    [[nodiscard]] std::optional<Decibels> touch() const { return m_touch; }
    /// No look has reported yet, not even that it was no blow.
    [[nodiscard]] bool isUndecided() const { return !m_reported; }
    /// Whether it has found a pitch that is no blow, and none of the last blow's strings either.
    [[nodiscard]] bool hearsAnotherSound() const {
        return m_judged && m_odds < 0 && !m_earlier.rings(*m_judged);
    }
    /// Whether a look that is still to come may name a string.
    [[nodiscard]] bool mayStillName(const BlowSigns& signs) const;
    /// What was remembered of the last key that was read before this blow.
    [[nodiscard]] const std::optional<KeyMemory>& keyAtWork() const { return m_keyAtWork; }
    /// To be called when the next blow comes. Returns the bass string that was heard too briefly to be reported
    /// yet, if there is one.
    [[nodiscard]] std::optional<Recognition> cutShort();
    /// See SecondKey::search().
    void noteLeverMoved() { m_leverMoved = true; }
    /// To be called once in each hop. Empty unless a look is due and has something to report.
    std::optional<Recognition> step(const SampleHistory& history, const EarlierBlows& earlier,
                                    const NamingAids& aids);

private:
    /// Takes `heard` for the struck string, if the sound is a blow on it. Returns whether it is.
    bool nameStruckString(const Look& look, StiffString heard);

    /// The strings of the key at work, if `heard` is one of them and they stand far apart.
    [[nodiscard]] std::optional<StringPair> findStringsApart(const Look& look, const StiffString& heard) const;
    [[nodiscard]] bool hearsSteadyTone(const Look& look) const;
    void findSecondKey(const Look& look);
    [[nodiscard]] std::optional<Recognition> report(const Look& look);

    DetectedBlow m_blow;
    EarlierBlows m_earlier;
    std::optional<KeyMemory> m_keyAtWork;

    std::size_t m_looksDone = 0;
    std::optional<StiffString> m_struck;
    Measurement m_measured;
    std::optional<Hertz> m_flatterString;
    std::optional<Recognition> m_tentative;
    /// No later look will change the struck string.
    bool m_sure = false;
    bool m_leverMoved = false;
    bool m_isSteadyTone = false;
    Decibels m_level;
    std::optional<Decibels> m_touch;
    /// The string that was last judged, and the sum of its logOddsOfABlow() over the looks.
    std::optional<StiffString> m_judged;
    double m_odds = 0;
    /// Why the last look named no string.
    Refusal m_refusal = Refusal::NothingNew;
    SecondKey m_second;
    /// How many strings the last look reported. It is reset when a look finds another struck string.
    std::optional<std::size_t> m_reported;
};

} // namespace railsback
