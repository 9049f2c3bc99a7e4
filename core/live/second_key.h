#pragma once

#include "core/live/look.h"
#include "core/recognise/two_strings.h"

namespace railsback {

/// The two strings that explain a look best. If the key was struck again, the sound before the blow is ignored:
/// discounting its own ringing would leave only its phantom partials.
[[nodiscard]] std::optional<TwoStrings> findTwoStringsIn(const Look& look, bool isRepeated);

/// Finds out, look by look, whether a second key sounds with the struck one.
class SecondKey {
public:
    /// `isPulled` says that the lever has moved the string since the blow. That smears its lines, and they
    /// would pass for a second key's.
    void search(const Look& look, const StiffString& struck, bool isPulled);

    [[nodiscard]] const std::optional<StringPair>& pair() const { return m_pair; }
    /// The partials that the struck string would share with a suspected key above it.
    [[nodiscard]] const PartialSet& doubted() const { return m_doubted; }
    /// The string that was held, if the last look found two keys of which one was only brushed.
    [[nodiscard]] const std::optional<StiffString>& heldAlone() const { return m_heldAlone; }

private:
    [[nodiscard]] std::optional<StringPair> findKeysTogether(const Look& look, const StiffString& struck);
    /// The struck key, and a key an octave, a twelfth, a double octave or a seventeenth above it.
    [[nodiscard]] std::optional<StringPair> findKeyAbove(const Look& look, const StiffString& struck);

    std::optional<StringPair> m_pair;
    /// Those two were struck together, which a later look need not show again.
    bool m_areTogether = false;
    PartialSet m_doubted;
    std::optional<StiffString> m_heldAlone;
};

} // namespace railsback
