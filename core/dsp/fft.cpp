#include "core/dsp/fft.h"

#include "core/base/vectorised.h"
#include "core/theory/units.h"

#include <fftw3.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <map>
#include <mutex>
#include <new>

// FFTW's own transform of real samples takes ten times as long to plan as a complex one of half the size, and
// without measuring it often runs half as fast. So the even and odd samples go in as the real and imaginary
// parts of a complex transform, and the two are then separated.
namespace railsback {

namespace {

/// The bins are separated in runs of this many, which stay in the processor's nearest cache.
constexpr std::size_t binsPerRun = 128;
using Run = std::array<float, binsPerRun>;

struct RunOfBins {
    Run real;
    Run imaginary;
};

} // namespace

/// What all transforms of one size share.
struct FftPlan {
    FftPlan(std::size_t size, fftwf_plan plan) : ofPairs(plan) {
        const auto twiddleOf = [size](std::size_t bin) {
            return std::complex<float>(
                std::polar(1.0, -turn * static_cast<double>(bin) / static_cast<double>(size)));
        };
        for (std::size_t i = 0; i < binsPerRun; ++i) {
            cosinesWithinRun[i] = twiddleOf(i).real();
            sinesWithinRun[i] = twiddleOf(i).imag();
        }
        for (std::size_t first = 0; first <= size / 2; first += binsPerRun) {
            twiddlesOfRuns.push_back(twiddleOf(first));
        }
    }

    fftwf_plan ofPairs;
    /// exp(-2πik / size) is the product of a factor for k's run and one for its place in that run.
    std::vector<std::complex<float>> twiddlesOfRuns;
    Run cosinesWithinRun{};
    Run sinesWithinRun{};
};

namespace {

fftwf_complex* asFftw(void* values) {
    return static_cast<fftwf_complex*>(values);
}

/// `count` bins of the real transform, from `first` on. Each comes from a bin of `pairs` and its mirror image.
RAILSBACK_VECTORISED void separate(std::span<const std::complex<float>> pairs, const FftPlan& plan,
                                   std::size_t first, std::size_t count, RunOfBins& bins) {
    // Copied as whole numbers, because a loop over complex ones that runs backwards is not vectorised.
    std::array<float, 2 * binsPerRun> mirror;
    for (std::size_t i = 0; i < count; ++i) {
        std::uint64_t both = 0;
        std::memcpy(&both, &pairs[pairs.size() - 1 - first - i], sizeof both);
        std::memcpy(&mirror[2 * i], &both, sizeof both);
    }
    const auto* own = reinterpret_cast<const float*>(&pairs[first]);
    const std::complex<float> ofRun = plan.twiddlesOfRuns[first / binsPerRun];
    for (std::size_t i = 0; i < count; ++i) {
        const float cosine = ofRun.real() * plan.cosinesWithinRun[i] - ofRun.imag() * plan.sinesWithinRun[i];
        const float sine = ofRun.real() * plan.sinesWithinRun[i] + ofRun.imag() * plan.cosinesWithinRun[i];
        const float evenReal = own[2 * i] + mirror[2 * i];
        const float evenImaginary = own[2 * i + 1] - mirror[2 * i + 1];
        const float oddReal = own[2 * i + 1] + mirror[2 * i + 1];
        const float oddImaginary = mirror[2 * i] - own[2 * i];
        bins.real[i] = (evenReal + cosine * oddReal - sine * oddImaginary) / 2;
        bins.imaginary[i] = (evenImaginary + cosine * oddImaginary + sine * oddReal) / 2;
    }
}

RAILSBACK_VECTORISED void squareMagnitudes(const RunOfBins& bins, std::span<float> powers) {
    for (std::size_t i = 0; i < powers.size(); ++i) {
        powers[i] = bins.real[i] * bins.real[i] + bins.imaginary[i] * bins.imaginary[i];
    }
}

/// FFTW's planner is not thread-safe, but running one plan on several arrays is.
const FftPlan& sharedPlan(std::size_t size, float* input, std::complex<float>* pairs) {
    static std::mutex mutex;
    static auto& plans = *new std::map<std::size_t, FftPlan>; // never freed: workers may outlive statics
    const std::scoped_lock lock(mutex);
    if (!plans.contains(size)) {
        // FFTW_MEASURE would give other bits from run to run.
        plans.try_emplace(size, size,
                          fftwf_plan_dft_1d(static_cast<int>(size / 2), asFftw(input), asFftw(pairs),
                                            FFTW_FORWARD, FFTW_ESTIMATE));
    }
    return plans.at(size);
}

} // namespace

void RealFft::Release::operator()(void* memory) const {
    fftwf_free(memory);
}

RealFft::RealFft(std::size_t size)
    : m_size(size), m_input(fftwf_alloc_real(size)),
      m_pairs(reinterpret_cast<std::complex<float>*>(fftwf_alloc_complex(binCount()))) {
    if (!m_input || !m_pairs) {
        throw std::bad_alloc();
    }
    m_plan = &sharedPlan(size, m_input.get(), m_pairs.get());
    std::ranges::fill(input(), 0.0F);
}

std::size_t RealFft::sizeFor(std::size_t count) {
    const std::size_t power = std::bit_ceil(std::max<std::size_t>(count, 16));
    return count <= power / 4 * 3 ? power / 4 * 3 : power;
}

void RealFft::transformPairs() {
    fftwf_execute_dft(m_plan->ofPairs, asFftw(m_input.get()), asFftw(m_pairs.get()));
    m_pairs.get()[m_size / 2] = *m_pairs;
}

std::span<const std::complex<float>> RealFft::transform() {
    transformPairs();
    m_bins.resize(binCount());
    RunOfBins run;
    for (std::size_t first = 0; first < m_bins.size(); first += binsPerRun) {
        const std::size_t count = std::min(binsPerRun, m_bins.size() - first);
        separate({m_pairs.get(), binCount()}, *m_plan, first, count, run);
        for (std::size_t i = 0; i < count; ++i) {
            m_bins[first + i] = {run.real[i], run.imaginary[i]};
        }
    }
    return m_bins;
}

void RealFft::transformToPowers(std::span<float> powers) {
    transformPairs();
    RunOfBins run;
    for (std::size_t first = 0; first < powers.size(); first += binsPerRun) {
        const std::size_t count = std::min(binsPerRun, powers.size() - first);
        separate({m_pairs.get(), binCount()}, *m_plan, first, count, run);
        squareMagnitudes(run, powers.subspan(first, count));
    }
}

} // namespace railsback
