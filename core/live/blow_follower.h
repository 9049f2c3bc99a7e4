#pragma once

#include "core/live/partial_bank.h"
#include "core/live/steady_mean.h"
#include "core/live/string_plan.h"

namespace railsback {

/// What one blow says of its string so far. Pitches are from the key's aim.
struct BlowPitch {
    SteadyMean mean;
    /// How far the lines within each partial lie from their middle, RMS. Two like strings 3 cents apart have 2.
    Cents spread;
    /// False once no partial stands clear of the noise any more.
    bool sounding = false;
};

/// Follows one blow on a known key, and reads one pitch from all its partials.
class BlowFollower {
public:
    /// The blow fell at `onset`, and the string is about `offset` from its aim.
    BlowFollower(Hertz rate, std::int64_t onset, StringPlan plan, Cents offset);

    /// These partials are shared with another key, and are not to be read.
    void leaveOut(const PartialSet& partials) { m_leftOut = partials; }
    /// Takes in the sound up to the history's end.
    void advance(const SampleHistory& history);

    /// Empty until a partial has stood clear of the noise. With `only`, it is read from that partial alone.
    [[nodiscard]] std::optional<BlowPitch> pitch(Steadiness steadiness, std::optional<int> only = {}) const;
    /// Whether that partial has stood clear of the noise during this blow.
    [[nodiscard]] bool hears(int partial) const;
    /// Like BlowPitch::spread, but not raised by a damper. It is slow to find.
    [[nodiscard]] Cents lastingSpread() const;
    /// As it sounds now.
    [[nodiscard]] StiffString string() const;
    [[nodiscard]] const std::vector<PartialTrack>& tracks() const { return m_bank.tracks(); }
    /// With what this blow has taught.
    [[nodiscard]] const StringPlan& plan() const { return m_plan; }
    [[nodiscard]] std::int64_t onset() const { return m_onset; }

private:
    /// Of the steps of the track with the same index.
    struct Weights {
        std::vector<float> ofSteps;
        /// Their sum, each with its hop's emphasis.
        double total = 0;
    };

    void weighSteps();
    void findCommonPitch();
    void learnDisplacements();
    void fitString();
    using SpreadOf = std::optional<Cents> (*)(const PartialTrack&, std::span<const float>);
    /// The median over the partials.
    [[nodiscard]] Cents spreadBy(SpreadOf spreadOfTrack) const;

    std::int64_t m_onset;
    StringPlan m_plan;
    PartialBank m_bank;
    std::vector<Weights> m_weights;
    PartialSet m_leftOut;
    std::vector<PitchSample> m_common;
    /// The pitch on which the demodulators are centred.
    Cents m_centre;
    /// See BlowPitch::spread.
    Cents m_spread{1};
    double m_loudest = 0;
};

} // namespace railsback
