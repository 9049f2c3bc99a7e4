#pragma once

#include "core/recognise/note.h"
#include "core/recognise/note_splitter.h"
#include "core/recognise/recogniser.h"
#include "core/recognise/steady_lines.h"
#include "core/recognise/stray_string.h"
#include "core/recognise/unsteady_notes.h"

#include <tl/expected.hpp>

namespace railsback {

/// The thresholds of each step in hearing a note.
struct NoteLimits {
    SteadyLineLimits steadyLines;
    RecogniserLimits recogniser;
    SecondBlowLimits secondBlow;
    PinLimits pin;
    StrayStringLimits strayString;
};

/// Recognises and measures a blow, and judges how good a recording it makes.
[[nodiscard]] tl::expected<Note, Refusal> hearNote(const Blow& blow, const Expectation& expected = {},
                                                   const NoteLimits& limits = {});

/// Empirical: a damper, or the tail of a note, lies at least this far under that note's attack.
inline constexpr Decibels aftermathBelow{15};
/// The detector reports the room's own sound as a blow within this time of the stream's start.
inline constexpr Seconds roomBlowWithin{0.1};

/// A blow that was no note.
struct Refused {
    Refused(Refusal why, const Blow& blow)
        : reason(why), start(blow.start), duration(blow.note().duration()), level(blow.level()) {}

    Refusal reason;
    Seconds start;
    Seconds duration;
    Decibels level;

    /// Whether to tell the user, because the blow may have been meant as a key. `lastNote` is the level of
    /// the note before it. Dampers, keys that are let go, and the room's own sound as the microphone opens are
    /// not reported.
    [[nodiscard]] bool isWorthTelling(std::optional<Decibels> lastNote) const;
};

} // namespace railsback
