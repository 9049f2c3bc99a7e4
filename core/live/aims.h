#pragma once

#include "core/base/statistics.h"
#include "core/measure/string_likeness.h"
#include "core/tuning/pitch_raise.h"

namespace railsback {

/// The uncertainty of a live reading. Empirical: on recorded pianos, below the top octaves, the live display
/// and the measurement of a recording agree to about this.
inline constexpr Cents readingUncertainty{0.7};

/// The least change of a key's pitch that is a pull: two hearings of an untouched unison seldom differ by more.
[[nodiscard]] Cents leastPullOf(Key key);

/// Whether the first note, this far from the key that the user was asked to play, is taken for that key. Beyond
/// these limits it is likelier that another key was played than that the piano stands there.
[[nodiscard]] constexpr bool mayBeTheAskedKey(Cents offset) {
    return offset > Cents{-170} && offset < Cents{60};
}

/// What is known of one key while the piano is tuned.
struct Aim {
    /// The target for its first partial, without any overpull.
    Hertz target;
    /// The pitch at which it was last heard, or is likely to stand.
    Hertz expected;
    /// Its B, from its recording or from those of other keys.
    KnownString string;
    /// What is known from its recording. Empty for a key that has to be measured as it is tuned.
    std::optional<ScaleKey> strings;

    /// How flat its region stood before this pass. Empty if no key had been heard.
    std::optional<Cents> regionsFlatness;
    /// Where the pass under way found it. Empty until that pass has read it.
    std::optional<Hertz> beforePull;
    /// Only in a rough pass. It is a forecast until the key has been pulled.
    std::optional<Cents> overpull;
    bool pulled = false;

    /// Where the first partial is to be pulled in this pass.
    [[nodiscard]] Hertz aim() const { return transposed(target, overpull.value_or(Cents{})); }
    /// Zero for a pitch on the way from where the key stands to its aim.
    [[nodiscard]] Cents distanceTo(Hertz pitch) const {
        return abs(interval(nearestBetween(expected, aim(), pitch), pitch));
    }
};

/// What the live display knows of the piano.
struct Aims : PerKey<Aim> {
    using PerKey::PerKey;

    /// The index of the pass under way.
    int pass = 0;
    /// Only in a rough pass.
    std::optional<OverpullPlan> overpull;
    /// The first key that the visit heard, and its pitch. Empty while the piano's pitch is not known.
    std::optional<std::pair<Key, Hertz>> firstHeard;
    /// The key that the user has been asked to play first.
    std::optional<Key> asked;
};

/// Aims for a piano that stands as in the chart.
[[nodiscard]] Aims aimsOf(const Scale& scale, const Chart& chart);
/// Aims for a piano of which nothing is known: equal temperament, on the widest keyboard.
[[nodiscard]] Aims equalAims(Hertz a4);

} // namespace railsback
