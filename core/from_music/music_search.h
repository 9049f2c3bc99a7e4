#pragma once

#include "core/base/progress.h"
#include "core/from_music/key_proof.h"

#include <map>
#include <span>

namespace railsback {

/// What is known of the instrument before its music is heard.
struct MusicHints {
    Compass compass;
    Stringing stringing;
    /// Its own A4, roughly. Music shows the pitch only up to a whole number of semitones.
    std::optional<Hertz> pitchAsFound;
    /// Without that, the piano is taken to be near this.
    Hertz concertPitch = standardPitch;

    /// The middle of the semitone in which the piano is taken to stand, relative to A440.
    [[nodiscard]] Cents expectedPitch() const;
};

struct KeyFromMusic {
    Measurement measurement;
    /// The chord with its clearest blow: that chord's piece, and its start there.
    int piece = 0;
    Seconds start;
};

/// Why music gave no key.
enum class MusicRefusal { NoPiano, TooShort, TooFewClearKeys, NoInharmonicity, LightlyStrung, UnsteadyPitch };

struct HeardMusic {
    std::map<Key, KeyFromMusic> keys;
    /// Another instrument or a voice was heard too.
    bool hasOtherInstrument = false;
    /// Meaningful only if `keys` is empty.
    MusicRefusal refusal = MusicRefusal::NoPiano;
    /// The pieces that were left out, and how far each lies from the pitch of the others.
    std::map<int, Cents> strayPieces;
};

/// Empirical; performance_test varies them.
struct MusicLimits {
    /// Fewer keys than this could all be chance, or another instrument's.
    std::size_t fewestKeys = 4;
    std::size_t fewestKeysInEnsemble = 10;
    /// The uncertainties of a guess that comes only from the key's neighbours.
    Cents neighboursPitchUncertainty{10};
    double neighboursInharmonicityUncertainty = 0.2;
    /// These are added to a fit's own uncertainties, since no two blows are alike.
    Cents blowPitchUncertainty{1.5};
    double blowInharmonicityUncertainty = 0.015;
    /// As a share of a modern piano's B.
    double leastPianoStiffness = 0.45;
    /// A piano's blows agree within a cent or so. Beyond this the tape wavers, or it is no piano.
    Cents mostUsualScatter{3};
    BlowLimits blows;
    FitLimits fit;
    ProofLimits proof;
};

/// Measures the keys that the chords prove to have been played. It reads all chords with what is known of the
/// keys, fits each key to its blows, lets the fitted keys say what to expect of the others, and repeats.
[[nodiscard]] HeardMusic searchMusic(std::span<const Chord> chords, const MusicHints& hints,
                                     const Progress& progress, const MusicLimits& limits = {});

} // namespace railsback
