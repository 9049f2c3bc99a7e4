#pragma once

#include <complex>
#include <memory>
#include <span>
#include <vector>

namespace railsback {

struct FftPlan;

/// The forward transform of real samples. Objects on different threads are independent.
class RealFft {
public:
    /// `size` must be even.
    explicit RealFft(std::size_t size);

    /// The smallest 2^k or 3 · 2^k that holds `count` samples; few sizes mean few plans.
    [[nodiscard]] static std::size_t sizeFor(std::size_t count);

    /// Zero at first, and left as it is by a transform.
    [[nodiscard]] std::span<float> input() { return {m_input.get(), m_size}; }
    /// From 0 Hz to half the rate.
    [[nodiscard]] std::size_t binCount() const { return m_size / 2 + 1; }
    /// All bins, valid until the next call.
    std::span<const std::complex<float>> transform();
    /// Fills `powers` with the squared magnitudes of the lowest bins, and spares the work for the others.
    void transformToPowers(std::span<float> powers);

private:
    struct Release {
        void operator()(void* memory) const;
    };

    void transformPairs();

    std::size_t m_size;
    std::unique_ptr<float, Release> m_input;
    /// The transform of the samples taken two by two as complex numbers, with its first bin again at the end.
    std::unique_ptr<std::complex<float>, Release> m_pairs;
    std::vector<std::complex<float>> m_bins;
    const FftPlan* m_plan = nullptr;
};

} // namespace railsback
