#pragma once

#include "core/dsp/sound.h"

#include <cstdint>
#include <limits>

namespace railsback {

/// The last seconds of a stream. Positions count samples from the stream's start.
class SampleHistory {
public:
    SampleHistory(Hertz rate, Seconds memory) : m_rate(rate), m_memory(samplesIn(memory)) {}
    /// Remembers all until it is told to forget.
    explicit SampleHistory(Hertz rate) : m_rate(rate), m_memory(std::numeric_limits<std::int64_t>::max()) {}

    /// Spares the copying while the stream grows to that length.
    void reserve(Seconds time) { m_samples.reserve(samplesIn(time)); }

    /// Ends the life of all views that were handed out.
    void append(std::span<const float> samples) {
        // Dropping only now and then keeps the copying in proportion to the stream.
        if (const std::int64_t kept = m_end - first(); std::ssize(m_samples) > 2 * kept) {
            m_samples.erase(m_samples.begin(), m_samples.end() - kept);
        }
        m_samples.insert(m_samples.end(), samples.begin(), samples.end());
        m_end += std::ssize(samples);
    }

    /// What lies before `position` is no longer needed, however long the memory is.
    void forgetBefore(std::int64_t position) { m_forgotten = std::max(m_forgotten, position); }

    [[nodiscard]] Hertz rate() const { return m_rate; }
    /// The oldest sample that is remembered.
    [[nodiscard]] std::int64_t first() const {
        return std::min(m_end, std::max(m_forgotten, m_end - m_memory));
    }
    [[nodiscard]] std::int64_t end() const { return m_end; }
    [[nodiscard]] std::int64_t samplesIn(Seconds time) const { return std::llround(time.value * m_rate.value); }
    [[nodiscard]] Seconds timeOf(std::int64_t samples) const {
        return {static_cast<double>(samples) / m_rate.value};
    }

    /// Shorter than asked where it reaches beyond what is remembered.
    [[nodiscard]] SoundView between(std::int64_t from, std::int64_t to) const {
        from = std::clamp(from, first(), m_end);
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
    std::int64_t m_forgotten = 0;
};

} // namespace railsback
