#include "core/synthesis/strung_frame.h"

#include "core/base/statistics.h"

#include <utility>

namespace railsback {

namespace {

/// The overpull that a common piano needs, as a share of its flatness. The treble's begins in the octave under
/// C6.
constexpr double woundShare = 0.12;
constexpr double plainShare = 0.25;
constexpr double trebleShare = 0.33;

} // namespace

void StrungFrame::pull(Key key, Cents to) {
    const Cents raised = to - std::exchange(m_offsets[key], to);
    const double fading = std::exp(-1 / m_build.reach);
    for (const Key other : m_offsets.compass().keys()) {
        const double needed =
            m_build.give *
            (other <= m_build.lastWoundKey
                 ? woundShare
                 : std::lerp(plainShare, trebleShare, ramp(other.midi, keys::C6.midi - 12, keys::C6.midi)));
        // A key loses its overpull to the keys above it, whose pulls include their own. Their weights add up
        // to 1.
        const double weight = other == key ? 0 : (1 - fading) * std::pow(fading, std::abs(other - key) - 1);
        m_offsets[other] -= raised * (weight * needed / (1 + needed));
    }
}

} // namespace railsback
