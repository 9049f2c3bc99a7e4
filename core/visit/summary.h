#pragma once

#include "core/visit/visit.h"

namespace railsback {

/// What a visit found, did and left.
struct VisitSummary {
    Hertz concertPitch;
    /// The piano's A4, judged from its middle keys. Each is empty if no key was heard then.
    std::optional<Hertz> found;
    std::optional<Hertz> left;
    int keysFound = 0;
    /// What the piano needed, if it was not tuned.
    PitchAdvice::Plan plan = PitchAdvice::Plan::FineTuning;
    bool tuned = false;
    int roughPasses = 0;
    bool fineTuned = false;
    /// These three cover only the keys whose last reading is not from a rough pass.
    int keysRead = 0;
    std::optional<Cents> rmsMiss;
    /// The keys that are beyond their tolerance, the worst first.
    std::vector<Key> leftOff;
    /// Keys that were found far flatter than their neighbours, or have sunk more than those since the last
    /// tuning.
    std::vector<Key> slipped;
};

/// Summarises the current visit.
[[nodiscard]] VisitSummary summaryOf(const Project& project, const Chart& chart);

} // namespace railsback
