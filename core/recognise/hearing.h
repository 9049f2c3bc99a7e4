#pragma once

#include "core/recognise/recognition.h"
#include "core/recognise/string_search.h"

#include <tl/expected.hpp>

/// The recogniser's first steps, for a whole blow and for a blow that still sounds.
namespace railsback {

/// During this time after the blow, a treble key stands out best from the strings that ring in sympathy.
inline constexpr Seconds trebleAttack{0.12};

/// The start of a note, and the string that explains it best.
struct Hearing {
    SoundView note;
    Spectrum spectrum;
    std::vector<WeighedPeak> peaks;
    std::optional<StringMatch> match;
    /// The string's partials are no louder than before the blow.
    bool stale = false;
};

/// Finds the string that explains the start of the note best. The `steady` lines (hum, whines) are left out.
[[nodiscard]] Hearing listenTo(const BlowSound& sound, std::span<const Peak> steady = {},
                               PitchRange range = {});

/// Listens only above the frequencies of the hammer's thump, for a top key that is fainter than its thump.
[[nodiscard]] Hearing listenAboveTheThump(const BlowSound& sound, std::span<const Peak> steady = {});

/// The string that explains what has sounded of a note so far. Empty while that is too little to be sure.
[[nodiscard]] std::optional<StiffString> glimpseString(const BlowSound& sound);

/// Measures the string near `guess`, unless it is too faint, a hum or a rumble.
[[nodiscard]] tl::expected<Measurement, Refusal> measureString(SoundView note, const StiffString& guess,
                                                               std::span<const Peak> steady = {});

} // namespace railsback
