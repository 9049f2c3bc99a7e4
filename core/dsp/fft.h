#pragma once

#include <complex>
#include <memory>
#include <span>

struct fftwf_plan_s;

namespace railsback {

/// The forward transform of real samples. Objects on different threads are independent.
class RealFft {
public:
    explicit RealFft(std::size_t size);

    /// The smallest 2^k or 3 · 2^k that holds `count` samples; few sizes mean few plans.
    [[nodiscard]] static std::size_t sizeFor(std::size_t count);

    /// Zero at first, and left as it is by transform().
    [[nodiscard]] std::span<float> input() { return {m_input.get(), m_size}; }
    /// The bins from 0 Hz to half the rate, valid until the next call.
    std::span<const std::complex<float>> transform();

private:
    struct Release {
        void operator()(void* memory) const;
    };

    std::size_t m_size;
    std::unique_ptr<float, Release> m_input;
    std::unique_ptr<std::complex<float>, Release> m_output;
    fftwf_plan_s* m_plan = nullptr;
};

} // namespace railsback
