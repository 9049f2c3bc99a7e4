#pragma once

#include "core/from_music/key_fit.h"
#include "core/scale/instrument_kind.h"

/// The tests that a key from music must pass to be accepted, or "proven". They are needed because a key that
/// was never played can be fitted too: to a lower key's partials, to those of a chord above it, or to another
/// instrument.
namespace railsback {

using KeyFits = PerKey<std::optional<KeyFit>>;

/// Empirical; music_commands_test plays a duo.
struct EnsembleLimits {
    /// Another instrument plays too if this many notes, and this share of all, have this many partials and a
    /// far lower B than a piano's.
    int otherNotes = 2;
    double otherShare = 0.05;
    std::size_t otherPartials = 5;
    /// The stricter limits that a key must then meet.
    double leastCoverage = 0.6;
    Cents furthestPitch{8};
    double mostInharmonicityUncertainty = 0.04;
    int distinctPartials = 4;
    /// In a register that only the other instrument plays, one of its notes now and then passes for a piano's,
    /// but the notes around it do not. So a key needs this many proven keys within this many semitones.
    int fewestNeighbours = 2;
    int neighbourReach = 4;
};

/// Empirical, from music played loudly and softly on four pianos, with and without pedal; performance_test
/// varies them.
struct ProofLimits {
    /// The least share of its expected partials that a key must show. A soft blow has little more. It holds too
    /// for those that are neither even nor multiples of three, of which a key below a chord has few.
    double leastCoverage = 0.35;
    /// The log-likelihood that one clear blow must reach alone. Many faint blows prove nothing: the same chance
    /// match recurs whenever the same chord does.
    double leastBestEvidence = 6;
    /// What the clear blows must add up to.
    double leastEvidence = 15;
    Cents samePartialWithin{6};
    /// For each blow of a key that is noticed, at most this many go unnoticed and pass for clear blows of a key
    /// above it.
    double mostMissedPerBlow = 0.5;
    /// A voice or a bow does not return to the same pitch.
    Cents mostScatter{4};
    /// How far ln B may lie from a typical piano's, in standard deviations.
    double furthestFromTypical = 2.7;
    /// A key's B is compared with that of the proven keys within so many semitones.
    int neighbourReach = 6;
    /// Every second or third partial of a key also fits a string, which has a higher B than the real key at
    /// that pitch. A key is suspected of being such a fit if its ln B lies this far above its nearest
    /// neighbours'.
    double suspectStiffness = 0.2;
    std::size_t nearestNeighbours = 5;
    EnsembleLimits ensemble;
};

struct KeyEvidence {
    /// What was expected before any key was heard.
    KeyGuesses typical;
    /// What the proven keys predict for each key.
    KeyGuesses expected;
    PerKey<std::vector<KeyBlow>> blows;
    KeyFits fits;
    ProofLimits limits;
};

/// Whether that note was surely played, on whatever instrument.
[[nodiscard]] bool isSurelyPlayed(Key key, const KeyEvidence& evidence);

/// Whether a key's fit, though not proven, is a better guess than the expected one. It may lie wholly on a
/// lower key's partials: if only the lower key were known closely, it would take all of this key's blows.
[[nodiscard]] bool isPromising(Key key, const KeyEvidence& evidence);

/// Whether another instrument or a voice is heard.
[[nodiscard]] bool hasOtherInstrument(const KeyEvidence& evidence);

/// The fits that are surely of this piano's keys.
[[nodiscard]] Measurements provenKeys(const KeyEvidence& evidence);

/// Widens the fits' uncertainties to cover the errors that a fit to music does not show, compared with a
/// recording of the single key.
[[nodiscard]] Measurements withWidenedUncertainties(Measurements proven, const KeyEvidence& evidence);

} // namespace railsback
