#pragma once

#include "core/measure/measurement.h"

namespace railsback {

/// The values are stored in project files.
enum class Flaw {
    None = 0,
    Clipped = 1,
    TooShort = 2,
    TooNoisy = 3,
    TwoKeys = 4,
    Interrupted = 5,
    SeveralBlows = 6,
    MovingPin = 7,
    MaybeTwoKeys = 8,
    /// Only for keys that were measured from music.
    OtherInstrument = 9
};

/// Raised whenever the same sound would be measured differently.
inline constexpr int analyserVersion = 4;

/// One strike, measured and judged. It does not know its key: that takes the piano's other notes.
struct Note {
    Measurement measurement;
    /// Its worst flaw.
    Flaw flaw = Flaw::None;
    Seconds duration;
    /// The level of the attack, relative to full scale.
    Decibels level;
    int analyser = analyserVersion;

    friend bool operator==(const Note&, const Note&) = default;

    /// Whether a tuning may be computed from it.
    [[nodiscard]] bool isUsable() const { return flaw != Flaw::TwoKeys && flaw != Flaw::Interrupted; }
    /// From 0 to 1, to choose between recordings of one key. A flawless note is above 0.5 and a flawed one
    /// below.
    [[nodiscard]] double quality() const;
};

} // namespace railsback
