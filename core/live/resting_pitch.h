#pragma once

#include "core/live/blow_follower.h"
#include "core/theory/key.h"

#include <vector>

namespace railsback {

/// The pitch at which one blow leaves its string: the figure at a fixed age, or the figure after the last pull
/// if that came later. So it does not depend on how long the key is held, although a dying note's figure
/// drifts.
class RestingPitch {
public:
    /// `before` holds until a figure is added.
    explicit RestingPitch(Key key, Cents before = {}) : m_key(key), m_pitch(before) {}

    /// Adds the figure that is shown at this age, and what it was made from.
    void add(Seconds age, Cents figure, const BlowPitch& pitch);
    [[nodiscard]] Cents pitch() const { return m_pitch; }

private:
    Key m_key;
    Cents m_pitch;
    bool m_isPulled = false;
    /// The age at which the figure last moved suddenly.
    std::optional<Seconds> m_moved;
    /// The figures from when the blow settled up to the fixed age.
    std::vector<Cents> m_settled;
};

} // namespace railsback
