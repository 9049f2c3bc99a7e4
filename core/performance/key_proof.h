#pragma once

#include "core/performance/key_fit.h"
#include "core/scale/instrument_kind.h"

/// The rules by which a key from music is believed. A key that was never played can be fitted too: to a lower
/// key's partials, to those of a chord above it, or to another instrument.
namespace railsback {

using KeyFits = PerKey<std::optional<KeyFit>>;

struct KeyEvidence {
    /// What was expected before any key was heard, and what the proven keys say of the others.
    KeyGuesses typical;
    KeyGuesses expected;
    PerKey<std::vector<KeyBlow>> blows;
    KeyFits fits;
};

/// Whether something sounded that note, whatever the instrument.
[[nodiscard]] bool isSurelyPlayed(const KeyFit& fit, std::span<const KeyBlow> blows);

/// Whether a key's fit, though not proven, is a better guess than the expected one.
[[nodiscard]] bool isPromising(Key key, const KeyEvidence& evidence);

/// Whether another instrument or a voice is heard.
[[nodiscard]] bool hasCompany(const KeyEvidence& evidence);

/// The fits that are surely of this piano's keys.
[[nodiscard]] Measurements provenKeys(const KeyEvidence& evidence);

/// Widens the fits' uncertainties by what a single note of each key would show, and music cannot.
[[nodiscard]] Measurements withHonestDoubts(Measurements proven, const KeyEvidence& evidence);

} // namespace railsback
