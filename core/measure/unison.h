#pragma once

#include "core/dsp/sound.h"
#include "core/measure/measurement.h"

namespace railsback {

/// The strings of one key, told apart from one blow.
struct Unison {
    enum class Motion {
        /// One string, or several so close that they move as one.
        Single,
        /// Mistuned by more than the bridge couples them: Nakamura's loose coupling.
        Beating,
        /// Held together by the bridge, with a quick decay and then a slow one.
        Coupled
    };

    /// What the blow allows to be said.
    enum class Verdict {
        /// The key has no other.
        OneString,
        /// Any strings that sound lie within `within` of each other.
        Clean,
        /// The partials agree on each string's offset.
        Apart,
        /// The sound wavers, but its partials do not agree on why.
        CannotTell
    };

    struct String {
        /// Of its first partial.
        Hertz frequency;
        /// From the middle of the unison; empty where it cannot be known.
        std::optional<Cents> offset;
        Cents uncertainty;
    };

    Verdict verdict = Verdict::CannotTell;
    /// With Clean.
    std::optional<Cents> within;
    /// Of `partial`, the lowest that sounds well. Higher ones may beat while it is coupled.
    Motion motion = Motion::Single;
    int partial = 1;
    /// Ascending. There is only one, for the unison as a whole, unless they are Apart.
    std::vector<String> strings;
    /// Between the outer strings, as heard at `partial`.
    std::optional<Hertz> beat;
    /// Of `partial`, against its loudest moment.
    std::vector<std::pair<Seconds, Decibels>> decay;
};

/// `note` begins at the blow, `measured` is its measurement, and the key has `stringCount` strings. Empty if
/// it is too short or too faint.
[[nodiscard]] std::optional<Unison> resolveUnison(SoundView note, const Measurement& measured,
                                                  int stringCount = 3);

} // namespace railsback
