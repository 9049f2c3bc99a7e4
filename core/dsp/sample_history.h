#pragma once

#include "core/dsp/sound.h"

#include <cstdint>

namespace railsback {

/// The last seconds of a stream. Positions count samples from the stream's start.
class SampleHistory {
public:
    SampleHistory(Hertz rate, Seconds memory) : m_rate(rate), m_memory(samplesIn(memory)) {}

    /// Ends the life of all views that were handed out.
    void append(std::span<const float> samples) {
        if (std::ssize(m_samples) > 2 * m_memory) {
            m_samples.erase(m_samples.begin(), m_samples.end() - m_memory);
        }
        m_samples.insert(m_samples.end(), samples.begin(), samples.end());
        m_end += std::ssize(samples);
    }

    [[nodiscard]] Hertz rate() const { return m_rate; }
    [[nodiscard]] std::int64_t end() const { return m_end; }
    [[nodiscard]] std::int64_t samplesIn(Seconds time) const { return std::llround(time.value * m_rate.value); }
    [[nodiscard]] Seconds timeOf(std::int64_t samples) const {
        return {static_cast<double>(samples) / m_rate.value};
    }

    /// Shorter than asked where it reaches beyond what is remembered.
    [[nodiscard]] SoundView between(std::int64_t from, std::int64_t to) const {
        const std::int64_t first = m_end - std::min(m_memory, std::ssize(m_samples));
        from = std::clamp(from, first, m_end);
        return {std::span(m_samples).last(m_end - from).first(std::clamp(to, from, m_end) - from), m_rate};
    }
    [[nodiscard]] SoundView since(std::int64_t from) const { return between(from, m_end); }
    [[nodiscard]] SoundView before(std::int64_t to, Seconds length) const {
        return between(to - samplesIn(length), to);
    }

private:
    Hertz m_rate;
    std::int64_t m_memory;
    std::vector<float> m_samples;
    std::int64_t m_end = 0;
};

} // namespace railsback
