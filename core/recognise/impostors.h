#pragma once

#include "core/recognise/recognition.h"
#include "core/recognise/string_search.h"

/// Tests for sounds that the fit would accept as a string, but that behave as no string does.
namespace railsback {

/// Exact harmonics of 50 or 60 Hz, or of twice that.
[[nodiscard]] bool isMainsHum(const Measurement& measurement);

/// A bass string always sounds several partials. A line or two down there are a knock, traffic or ventilation.
[[nodiscard]] bool isRumble(const Measurement& measurement);

/// How the level of a sound's loudest partials changes while they sound.
enum class Envelope {
    DiesAway,
    /// They rise and fall, or swell, as the aftersound of a unison can too.
    Lingers,
    Level
};

[[nodiscard]] Envelope envelopeOf(SoundView note, const Measurement& measurement);

/// A beep or a drone: it has no inharmonicity, and does not die away while it sounds.
[[nodiscard]] bool isSteadyTone(SoundView note, const Measurement& measurement);

/// Judges a whole blow by how its pitch and level change over time. Empty if it behaves like a string. A top
/// key can be as brief as a knock, so it is not refused as a knock if its pitch is the `expected` one.
[[nodiscard]] std::optional<Refusal> refusalByCourse(SoundView note, const Measurement& measurement,
                                                     const std::optional<PitchRange>& expected);

} // namespace railsback
