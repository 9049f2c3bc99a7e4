#pragma once

#include "core/theory/units.h"

#include <array>
#include <span>

namespace railsback {

inline constexpr int mostInputChannels = 64;

/// Follows which of a stream's channels carries the sound. A mix would cancel where one is in opposite phase.
/// It neither locks nor allocates.
class ChannelChooser {
public:
    /// `samples` holds whole frames, channel after channel.
    void hear(std::span<const float> samples, int channels, Hertz rate) noexcept;

    /// It stays with a channel until another is clearly louder, which happens at a blow.
    [[nodiscard]] int chosen() const noexcept { return m_chosen; }
    /// Whether that channel has next to nothing of what the chosen one carries.
    [[nodiscard]] bool isDead(int channel) const noexcept;

private:
    /// Each channel's highest power of late.
    std::array<float, mostInputChannels> m_held{};
    int m_chosen = 0;
};

} // namespace railsback
