#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <span>
#include <vector>

namespace railsback {

/// Carries samples from one writing thread to one reading thread. Neither locks or allocates.
class SampleRing {
public:
    explicit SampleRing(std::size_t leastCapacity) : m_samples(std::bit_ceil(leastCapacity)) {}

    [[nodiscard]] std::size_t size() const noexcept { return m_written.load() - m_read.load(); }

    /// Takes every `stride`th sample, and returns how many of the `count` found room.
    std::size_t write(const float* samples, std::size_t count, std::size_t stride = 1) noexcept {
        const std::size_t written = m_written.load();
        count = std::min(count, m_samples.size() - size());
        for (std::size_t i = 0; i < count; ++i) {
            m_samples[(written + i) & (m_samples.size() - 1)] = samples[i * stride];
        }
        m_written.store(written + count);
        return count;
    }

    /// Returns how many there were.
    std::size_t read(std::span<float> samples) noexcept {
        const std::size_t read = m_read.load();
        const std::size_t count = std::min(samples.size(), size());
        for (std::size_t i = 0; i < count; ++i) {
            samples[i] = m_samples[(read + i) & (m_samples.size() - 1)];
        }
        m_read.store(read + count);
        return count;
    }

private:
    static_assert(std::atomic<std::size_t>::is_always_lock_free);

    std::vector<float> m_samples;
    std::atomic<std::size_t> m_written = 0;
    std::atomic<std::size_t> m_read = 0;
};

} // namespace railsback
