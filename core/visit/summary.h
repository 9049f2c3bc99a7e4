#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// What a visit found, did and left.
struct VisitSummary {
    Hertz concertPitch;
    /// The piano's A4, judged from its middle keys. Each is empty if no key was heard then.
    std::optional<Hertz> found;
    std::optional<Hertz> left;
    /// The keys that `found` rests on.
    int keysFound = 0;
    int keyCount = 0;
    /// What the piano needs as it stands now.
    PitchAdvice::Plan plan = PitchAdvice::Plan::FineTuning;

    /// The keys whose tuning pins were seen to turn.
    int keysTuned = 0;
    /// Those of them that ended near their targets.
    int keysBroughtToPitch = 0;
    /// How far those moved, if that is more than a fine tuning does.
    std::optional<Cents> pitchChange;
    /// A rough pass pulled a key.
    bool pulledRoughly = false;
    /// The keys that a fine pass after any such rough one turned, and those that it turned or left in tune.
    int keysFineTuned = 0;
    int keysFineAndDone = 0;

    /// The keys that were heard alone, unless that was last in a rough pass, and those of them that were in
    /// tune then. Both are 0 for a piano that was only recorded.
    int keysChecked = 0;
    int keysInTune = 0;
    /// These three cover only the keys that the display read, and not last in a rough pass.
    int keysRead = 0;
    std::optional<Cents> rmsMiss;
    /// The keys that are beyond their tolerance, the worst first.
    std::vector<Key> leftOff;
    /// Keys that were found far flatter than their neighbours, or have sunk more than those since the last
    /// tuning.
    std::vector<Key> slipped;
    bool seemsAnotherPiano = false;
    /// See Chart::semitoneOpen.
    bool semitoneOpen = false;
};

/// Summarises the current visit.
[[nodiscard]] VisitSummary summaryOf(const Project& project, const Chart& chart);

} // namespace railsback
