#pragma once

#include "core/recognise/recognition.h"
#include "core/recognise/string_search.h"

#include <tl/expected.hpp>

/// The recogniser's first steps, for a whole strike and for a blow that still sounds.
namespace railsback {

/// A treble key stands out best from the strings that ring along with it during this time.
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

/// The `steady` lines are left out.
[[nodiscard]] Hearing listenTo(const BlowSound& sound, std::span<const Peak> steady = {},
                               PitchRange range = {});

/// Listens only above the hammer's thump, for a key of the top octaves that is fainter than that.
[[nodiscard]] Hearing listenAboveTheThump(const BlowSound& sound, std::span<const Peak> steady = {});

/// The string in as much of a note as has sounded so far. Empty while that is too little to be sure.
[[nodiscard]] std::optional<StiffString> glimpseString(const BlowSound& sound);

/// Measures the string near `guess`, unless it is too faint, a hum or a rumble.
[[nodiscard]] tl::expected<Measurement, Refusal> measureString(SoundView note, const StiffString& guess,
                                                               std::span<const Peak> steady = {});

} // namespace railsback
