#include "core/dsp/fft.h"

#include <fftw3.h>

#include <algorithm>
#include <bit>
#include <map>
#include <mutex>
#include <new>

namespace railsback {

namespace {

fftwf_complex* asFftw(std::complex<float>* values) {
    return reinterpret_cast<fftwf_complex*>(values);
}

/// FFTW's planner is not thread-safe, but running one plan on several arrays is.
fftwf_plan sharedPlan(std::size_t size, float* input, std::complex<float>* output) {
    static std::mutex mutex;
    static auto& plans = *new std::map<std::size_t, fftwf_plan>; // never freed: workers may outlive statics
    const std::scoped_lock lock(mutex);
    fftwf_plan& plan = plans[size];
    if (plan == nullptr) {
        // FFTW_MEASURE would give other bits from run to run.
        plan = fftwf_plan_dft_r2c_1d(static_cast<int>(size), input, asFftw(output), FFTW_ESTIMATE);
    }
    return plan;
}

} // namespace

void RealFft::Release::operator()(void* memory) const {
    fftwf_free(memory);
}

RealFft::RealFft(std::size_t size)
    : m_size(size), m_input(fftwf_alloc_real(size)),
      m_output(reinterpret_cast<std::complex<float>*>(fftwf_alloc_complex(size / 2 + 1))) {
    if (!m_input || !m_output) {
        throw std::bad_alloc();
    }
    m_plan = sharedPlan(size, m_input.get(), m_output.get());
    std::ranges::fill(input(), 0.0F);
}

std::size_t RealFft::sizeFor(std::size_t count) {
    const std::size_t power = std::bit_ceil(std::max<std::size_t>(count, 16));
    return count <= power / 4 * 3 ? power / 4 * 3 : power;
}

std::span<const std::complex<float>> RealFft::transform() {
    fftwf_execute_dft_r2c(m_plan, m_input.get(), asFftw(m_output.get()));
    return {m_output.get(), m_size / 2 + 1};
}

} // namespace railsback
