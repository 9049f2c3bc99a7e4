#pragma once

#include "core/dsp/sound.h"

#include <cstdint>

/// What rooms and microphones add to a note, or do to it.
namespace railsback::test {

/// Twelve harmonics, the first at -40 dBFS.
[[nodiscard]] Sound hum(Hertz mains, Seconds length);
/// Vowels on a pitch that rises and falls, with hissed consonants between them.
[[nodiscard]] Sound speech(Hertz pitch, Seconds length, std::uint64_t seed);
/// A few resonances that die within a tenth of a second or so.
[[nodiscard]] Sound knock(std::uint64_t seed);

[[nodiscard]] Sound amplified(Sound sound, float gain);
/// Falling by 36 dB an octave.
[[nodiscard]] Sound withoutBass(Sound sound, Hertz corner);
/// Through a filter of the first order, which falls by 6 dB an octave.
[[nodiscard]] Sound lowPassed(Sound sound, Hertz corner);
[[nodiscard]] Sound highPassed(Sound sound, Hertz corner);
/// Dying by 60 dB in a second.
[[nodiscard]] Sound reverberated(const Sound& sound);

/// With a ceiling fan's wobble of 5 Hz, by `pitch` and by the share `depth` of its amplitude.
[[nodiscard]] Sound underAFan(const Sound& sound, Cents pitch, double depth);
/// To the nearest step, without dither.
[[nodiscard]] Sound roundedToEightBits(Sound sound);

} // namespace railsback::test
