#pragma once

#include "core/recognise/recognition.h"

/// Sounds that can be measured as a string, and behave as none does.
namespace railsback {

/// Exact harmonics of 50 or 60 Hz, or of twice that.
[[nodiscard]] bool isMainsHum(const Measurement& measurement);

/// A bass string always sounds several partials. A line or two down there are a knock, traffic or ventilation.
[[nodiscard]] bool isRumble(const Measurement& measurement);

/// What a sound's loudest partials do for as long as they sound.
enum class Envelope {
    DiesAway,
    /// They rise and fall, or swell, as the aftersound of a unison can too.
    Lingers,
    Level
};

[[nodiscard]] Envelope envelopeOf(SoundView note, const Measurement& measurement);

/// A beep or a drone: it has no inharmonicity, and does not die away while it sounds.
[[nodiscard]] bool isSteadyTone(SoundView note, const Measurement& measurement);

/// Judges a whole strike by its course. Empty for a string. A top key can be as brief as a knock, and gets the
/// benefit of that doubt where it is `expected`.
[[nodiscard]] std::optional<Refusal> refusalByCourse(SoundView note, const Measurement& measurement,
                                                     bool expected);

} // namespace railsback
