#pragma once

#include "core/recognise/note.h"
#include "core/recognise/note_splitter.h"
#include "core/recognise/recogniser.h"

#include <tl/expected.hpp>

namespace railsback {

/// Recognises and measures a strike, and judges how good a take it makes.
[[nodiscard]] tl::expected<Note, Refusal> hearNote(const Strike& strike, const Expectation& expected = {});

/// Empirical: a damper, or the tail of a note, lies at least this far under that note's attack.
inline constexpr Decibels aftermathBelow{15};
/// To the detector, the room's own sound is a strike within this time of the stream's start.
inline constexpr Seconds roomStrikeWithin{0.1};

/// A strike that was no note.
struct Refused {
    Refused(Refusal why, const Strike& strike)
        : reason(why), start(strike.start), duration(strike.note().duration()), level(strike.level()) {}

    Refusal reason;
    Seconds start;
    Seconds duration;
    Decibels level;

    /// Whether it may have been meant as a key, after a note of that level. Dampers and keys that are let go
    /// are not worth a word, and nor is the room's own sound as the microphone opens.
    [[nodiscard]] bool isWorthTelling(std::optional<Decibels> lastNote) const;
};

} // namespace railsback
