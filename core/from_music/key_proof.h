#pragma once

#include "core/from_music/key_fit.h"
#include "core/scale/instrument_kind.h"

/// The tests that a key from music must pass to be accepted, or "proven". They are needed because a key that
/// was never played can be fitted too: to a lower key's partials, to those of a chord above it, or to another
/// instrument.
namespace railsback {

using KeyFits = PerKey<std::optional<KeyFit>>;

struct KeyEvidence {
    /// What was expected before any key was heard.
    KeyGuesses typical;
    /// What the proven keys predict for each key.
    KeyGuesses expected;
    PerKey<std::vector<KeyBlow>> blows;
    KeyFits fits;
};

/// Whether that note was surely played, on whatever instrument.
[[nodiscard]] bool isSurelyPlayed(const KeyFit& fit, std::span<const KeyBlow> blows);

/// Whether a key's fit, though not proven, is a better guess than the expected one.
[[nodiscard]] bool isPromising(Key key, const KeyEvidence& evidence);

/// Whether another instrument or a voice is heard.
[[nodiscard]] bool hasOtherInstrument(const KeyEvidence& evidence);

/// The fits that are surely of this piano's keys.
[[nodiscard]] Measurements provenKeys(const KeyEvidence& evidence);

/// Widens the fits' uncertainties to cover the errors that a fit to music does not show, compared with a
/// recording of the single key.
[[nodiscard]] Measurements withWidenedUncertainties(Measurements proven, const KeyEvidence& evidence);

} // namespace railsback
