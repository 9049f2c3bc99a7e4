#include "core/dsp/channel_chooser.h"

#include <algorithm>
#include <cmath>

namespace railsback {

namespace {

/// Ten decibels: more than the two microphones of a pair differ by, so that a note is not cut in two.
constexpr float clearlyLouder = 10;
/// Forty decibels, about the crosstalk of a cheap input.
constexpr float farLouder = 1e4F;
/// Slower than any string decays, and soon enough to forget the click of a plug.
constexpr Seconds holdTime{5};
/// Under a 24-bit converter's last step.
constexpr float noSound = 1e-15F;

} // namespace

void ChannelChooser::hear(std::span<const float> samples, int channels, Hertz rate) noexcept {
    const auto stride = static_cast<std::size_t>(channels);
    const std::size_t frames = samples.size() / stride;
    const auto fade = static_cast<float>(std::exp(-static_cast<double>(frames) / rate.value / holdTime.value));
    for (std::size_t channel = 0; channel < stride && frames > 1; ++channel) {
        // Differences, so that a dead channel's constant offset does not count.
        float energy = 0;
        for (std::size_t i = channel + stride; i < samples.size(); i += stride) {
            const float change = samples[i] - samples[i - stride];
            energy += change * change;
        }
        const float power = std::isfinite(energy) ? energy / static_cast<float>(frames) : 0;
        m_held[channel] = std::max({m_held[channel] * fade, power, noSound});
    }
    const auto loudest = static_cast<int>(std::ranges::max_element(m_held) - m_held.begin());
    if (m_held[loudest] > clearlyLouder * m_held[m_chosen]) {
        m_chosen = loudest;
    }
}

bool ChannelChooser::isDead(int channel) const noexcept {
    return m_held[m_chosen] > farLouder * m_held[channel];
}

} // namespace railsback
