#pragma once

#include "core/dsp/sound.h"

#include <complex>

namespace railsback {

/// Picks one line out of a sound, under a Blackman-Harris window: lines more than four over its length away
/// are 90 dB down.
class Demodulator {
public:
    Demodulator(Hertz rate, Seconds length);

    [[nodiscard]] std::size_t size() const { return m_window.size(); }
    [[nodiscard]] Seconds length() const { return {static_cast<double>(size()) / m_rate.value}; }

    /// The line's amplitude, and its phase at the middle of `samples`, which must be size() long.
    [[nodiscard]] std::complex<double> at(std::span<const float> samples, Hertz frequency) const;

private:
    Hertz m_rate;
    std::vector<float> m_window;
};

} // namespace railsback
