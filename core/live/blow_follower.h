#pragma once

#include "core/live/partial_bank.h"
#include "core/live/steady_mean.h"
#include "core/live/string_course.h"
#include "core/live/string_plan.h"
#include "core/measure/string_likeness.h"

namespace railsback {

/// The pitch of a string as measured from one blow so far. Pitches are relative to the key's aim.
struct BlowPitch {
    SteadyMean mean;
    /// The RMS distance of the lines within each partial from their middle. Two equally loud strings 3 cents
    /// apart give 2.
    Cents spread;
    /// False once the partials hardly stand clear of the noise any more.
    bool sounding = false;
};

/// Follows one blow on a known key, and reads one pitch from all its partials.
class BlowFollower {
public:
    /// The blow fell at `onset`, and the string is about `offset` from its aim. Another string of its key may
    /// sound `otherString` from it.
    BlowFollower(Hertz rate, std::int64_t onset, StringPlan plan, Cents offset,
                 std::optional<Cents> otherString, const CourseLimits& course);

    /// These partials are shared with another key, and are not to be read.
    void leaveOut(const PartialSet& partials) { m_leftOut = partials; }
    /// See PartialBank::allowFor().
    void allowFor(std::vector<Peak> roomLines) { m_bank.allowFor(std::move(roomLines)); }
    /// Analyses the sound up to the history's end.
    void advance(const SampleHistory& history, Room room);

    /// Empty until a partial has stood clear of the noise. With `only`, it is read from that partial alone.
    [[nodiscard]] std::optional<BlowPitch> pitch(Steadiness steadiness, std::optional<int> only = {}) const;
    /// Whether that partial has stood clear of the noise during this blow.
    [[nodiscard]] bool hears(int partial) const;
    /// Like BlowPitch::spread, but from medians, so that a damper does not raise it. It is slow to compute.
    [[nodiscard]] Cents robustSpread() const;
    /// The string at its present pitch.
    [[nodiscard]] StiffString string() const;
    /// How far the first partial itself lies from where the fit through all partials puts it.
    [[nodiscard]] Cents firstPartialFromFit() const;
    /// The string with the B that this blow alone shows. Empty while too few partials have sounded.
    [[nodiscard]] std::optional<KnownString> measuredString() const;
    [[nodiscard]] const std::vector<PartialTrack>& tracks() const { return m_bank.tracks(); }
    /// The plan, with the displacements and the B that this blow has shown.
    [[nodiscard]] const StringPlan& plan() const { return m_plan; }
    [[nodiscard]] std::int64_t onset() const { return m_onset; }

private:
    void weighSteps(int newHops, Room room);
    void findCommonPitch();
    void learnDisplacements();
    /// The partials that have sounded, as they would lie with the string on its aim.
    [[nodiscard]] std::vector<Partial> partialsOnAim() const;
    void fitString();
    using SpreadOf = std::optional<Cents> (*)(const PartialTrack&, std::span<const float>);
    /// The median over the partials.
    [[nodiscard]] Cents medianSpread(SpreadOf spreadOfTrack) const;

    std::int64_t m_onset;
    StringPlan m_plan;
    PartialBank m_bank;
    std::vector<TrackWeights> m_weights;
    PartialSet m_leftOut;
    /// For each hop, the pitch that all partials have in common.
    std::vector<PitchSample> m_common;
    StringCourse m_course;
    /// The pitch on which the demodulators are centred.
    Cents m_centre;
    /// See BlowPitch::spread.
    Cents m_spread{1};
    double m_loudest = 0;
};

} // namespace railsback
