#include "core/live/string_course.h"

#include "core/base/statistics.h"
#include "core/recognise/hop.h"

namespace railsback {

float StringCourse::Hop::weigh(float cents, float weight) const {
    // A weight is one over a variance, and a noisy step may lie further off.
    const float loss = 1 + weight * (cents - pitch) * (cents - pitch) / (weight * stray * stray + 4);
    return weight * share / (loss * loss);
}

void StringCourse::follow(std::span<const PartialTrack> tracks, const StringPlan& plan, Cents spread,
                          std::span<const PitchSample> hops, int newHops, Room room,
                          std::span<TrackWeights> weights) {
    const bool isBusy = room == Room::Busy;
    const auto pitchOf = [&](std::size_t track, std::size_t hop) {
        return tracks[track].steps[hop].cents - static_cast<float>(plan.lines[track].displacement.value);
    };
    for (std::size_t i = hops.size() - std::min<std::size_t>(hops.size(), newHops); i < hops.size(); ++i) {
        const double emphasis = std::min(1.0, hops[i].emphasis);
        // Among other sounds, a string that has been silent must come back where it was.
        const Cents stray =
            isBusy && m_silence > Seconds{}
                ? m_limits.stray / 2
                : m_limits.stray + spread * m_limits.strayPerSpread + m_limits.strayWhenLoud * square(emphasis);
        Hop& hop = m_hops.emplace_back(Hop{static_cast<float>(m_next.value), static_cast<float>(stray.value)});
        double misses = 0;
        double weight = 0;
        double support = 0;

        for (std::size_t track = 0; track < tracks.size(); ++track) {
            const double own = hop.weigh(pitchOf(track, i), weights[track].ofSteps[i]);
            misses += own * (pitchOf(track, i) - hop.pitch);
            weight += own;
            support += own / (own + m_limits.halfSupport);
        }
        const double needed =
            m_support * m_limits.leastShare * (isBusy ? 1 : square(ramp(m_support, 0, m_limits.fullSupport)));
        m_isOver |= m_silence > (isBusy ? m_limits.longestSilenceInABusyRoom : m_limits.longestSilence);
        if (support > needed && !m_isOver) {
            m_silence = Seconds{};
            m_next += Cents{emphasis * misses / (emphasis * weight + m_limits.inertia * m_support + 1e-30)};
            m_support = std::lerp(m_support, support, liveHop / m_limits.recent);

        } else {
            m_silence += liveHop;
            hop.share = m_limits.shareOfASilentHop;
        }
    }
    m_hops.erase(m_hops.begin(), m_hops.end() - std::ssize(hops));
    for (std::size_t track = 0; track < tracks.size(); ++track) {
        for (std::size_t i = 0; i < hops.size(); ++i) {
            weights[track].ofSteps[i] = m_hops[i].weigh(pitchOf(track, i), weights[track].ofSteps[i]);
        }
    }
}

} // namespace railsback
