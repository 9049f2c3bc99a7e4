#pragma once

#include "core/measure/string_fit.h"
#include "core/scale/inharmonicity_model.h"

#include <map>

namespace railsback {

/// First partials, by key.
using Readings = std::map<Key, Hertz>;

struct HeardPitch {
    Hertz pitch;
    /// One standard deviation.
    Cents uncertainty;
    /// The number of blows that it was measured from, if it was heard in music.
    int musicBlows = 0;
};

/// The keys within an octave of A4, or those further out where none of them was heard.
[[nodiscard]] Readings middleKeysOf(const Readings& pitches);
/// A piano's own A4, judged from those keys. Empty for no keys.
[[nodiscard]] std::optional<Hertz> pitchOfPiano(const Readings& pitches);

/// A partial relative to its key's first partial, so that it stays valid when the key is retuned.
struct Overtone {
    int number = 1;
    Cents aboveFirst;
    /// Relative to the key's loudest partial.
    Decibels level;
};

/// The same partials with their levels shifted so that the loudest is at 0 dB. `overtones` must not be empty.
[[nodiscard]] std::vector<Overtone> againstTheLoudest(std::vector<Overtone> overtones);

struct ScaleKey {
    /// Empty for a key that was not recorded.
    std::optional<Measurement> measurement;
    InharmonicityEstimate inharmonicity;
    /// False where B comes from the model of the scale.
    bool inharmonicityMeasured = false;
    /// The partials that sound, ascending; estimated from the neighbours for a key that was not recorded.
    std::vector<Overtone> overtones;
    /// The pitch as found. Empty unless the key was heard at this visit, before any tuning pin was turned.
    std::optional<HeardPitch> found;

    [[nodiscard]] std::optional<Hertz> pitchAsFound() const;
    [[nodiscard]] const Overtone* overtone(int number) const;
    /// The interval from the first partial to that partial, by the stiff-string law.
    [[nodiscard]] Cents byLaw(int number) const;
    /// The same interval as it was measured, or by the stiff-string law for a partial that is not in
    /// `overtones`.
    [[nodiscard]] Cents aboveFirst(int number) const;
};

/// The B of a recorded key, as a prior for a fit to few or brief partials. Empty for a key with no recording.
[[nodiscard]] std::optional<KnownInharmonicity> knownInharmonicityOf(const std::optional<ScaleKey>& recorded);

/// What is known of a piano's strings, complete for every key.
struct Scale {
    PerKey<ScaleKey> keys;
    InharmonicityModel model;

    [[nodiscard]] Compass compass() const { return keys.compass(); }
    [[nodiscard]] int measuredCount() const;
    /// The piano's own A4 as found. Empty if no key has a pitch as found.
    [[nodiscard]] std::optional<Hertz> pitchAsFound() const;
};

[[nodiscard]] Scale completeScale(const Measurements& measurements, const Stringing& stringing = {});

/// The measurements with the B and the spread of partials that each string will have once it is tuned to this
/// pitch: B falls as the tension rises. The first partials stay as they were found.
[[nodiscard]] Measurements atTensionOf(Measurements measurements, Hertz a4);

/// The ranges of keys that lie so far from any measured key that their targets are guesses.
[[nodiscard]] std::vector<Compass> uncoveredRanges(const Scale& scale);

/// The unrecorded key whose measurement would tell most about the others. Empty once all are recorded.
[[nodiscard]] std::optional<Key> mostInformativeKey(const Scale& scale);

} // namespace railsback
