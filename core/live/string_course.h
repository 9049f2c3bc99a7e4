#pragma once

#include "core/live/partial_bank.h"
#include "core/live/steady_mean.h"
#include "core/live/string_plan.h"

#include <span>
#include <vector>

namespace railsback {

/// The weights of one track's steps.
struct TrackWeights {
    std::vector<float> ofSteps;
    /// Their sum, each multiplied by its hop's emphasis.
    double total = 0;
};

/// Empirical; house_test varies them.
struct CourseLimits {
    /// A line that lies further than this from the course, plus `strayPerSpread` times the note's spread,
    /// counts for little.
    Cents stray{6};
    double strayPerSpread = 3;
    /// This much is added while the note is at its loudest, and drowns other sounds.
    Cents strayWhenLoud{60};
    /// A step with this weight counts as half a partial that bears the course out.
    double halfSupport = 0.3;
    /// The string is silent in a hop with less than this share of the recent hops' support: a damper takes that
    /// much at once. So can a beat or a noise from a note with few partials, so in a quiet room the share holds
    /// in full only from `fullSupport` up.
    double leastShare = 0.3;
    double fullSupport = 4;
    /// Such a hop keeps this share of its weight, since it may be the null of a beat.
    float shareOfASilentHop = 1e-3F;
    Seconds recent{0.3};
    /// No beat's null is longer. After such a silence the note is over, whatever sounds then.
    Seconds longestSilence{0.8};
    Seconds longestSilenceInABusyRoom{0.2};
    /// The course follows a hop fully if that is loud, and has far more than this weight for each such partial.
    double inertia = 0.02;
};

/// A room is busy while there is talk or other music in it, which could take a dying note's place.
enum class Room { Quiet, Busy };

/// The way that a string's pitch has taken during one blow. A lever moves all partials together and without a
/// break, so lines that are suddenly elsewhere belong to a voice or to another instrument.
class StringCourse {
public:
    StringCourse(Cents start, const CourseLimits& limits) : m_limits(limits), m_next(start) {}

    /// Extends the course over the last `newHops` of the tracks, and takes the weight from all steps that lie
    /// off it. `hops` gives each hop's emphasis.
    void follow(std::span<const PartialTrack> tracks, const StringPlan& plan, Cents spread,
                std::span<const PitchSample> hops, int newHops, Room room, std::span<TrackWeights> weights);

    /// How long the string has not been heard.
    [[nodiscard]] Seconds silence() const { return m_silence; }

private:
    struct Hop {
        /// Where the hops before it left the string, and how far from there a line counts a quarter, in cents.
        float pitch = 0;
        float stray = 1;
        float share = 1;

        /// What is left of the weight of a step at that pitch.
        [[nodiscard]] float weigh(float cents, float weight) const;
    };

    CourseLimits m_limits;
    std::vector<Hop> m_hops;
    Cents m_next;
    /// How many partials have lately lain on the course.
    double m_support = 0;
    Seconds m_silence;
    bool m_isOver = false;
};

} // namespace railsback
