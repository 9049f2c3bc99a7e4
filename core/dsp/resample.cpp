#include "core/dsp/resample.h"

#include <soxr.h>

#include <mutex>
#include <stdexcept>

namespace railsback {

namespace {
/// soxr sets up shared tables as it goes.
std::mutex soxrTables;
} // namespace

Sound resampled(SoundView sound, Hertz rate, Cents shift) {
    const Hertz playedAt = transposed(sound.rate, shift);
    if (playedAt == rate || sound.samples.empty()) {
        return {{sound.samples.begin(), sound.samples.end()}, rate};
    }
    Sound result{
        std::vector<float>(
            static_cast<std::size_t>(static_cast<double>(sound.samples.size()) * (rate / playedAt)) + 1),
        rate};
    std::size_t written = 0;
    // soxr_oneshot's own default is its lowest quality, which dulls the top third of the band.
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
    const std::scoped_lock lock(soxrTables);
    if (const soxr_error_t error =
            soxr_oneshot(playedAt.value, rate.value, 1, sound.samples.data(), sound.samples.size(), nullptr,
                         result.samples.data(), result.samples.size(), &written, nullptr, &quality, nullptr)) {
        throw std::runtime_error(error);
    }
    result.samples.resize(written);
    return result;
}

void Resampler::Release::operator()(soxr* converter) const {
    const std::scoped_lock lock(soxrTables);
    soxr_delete(converter);
}

Resampler::Resampler(Hertz from, Hertz to) : m_ratio(to / from) {
    if (from == to) {
        return;
    }
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_HQ, 0);
    soxr_error_t error = nullptr;
    {
        const std::scoped_lock lock(soxrTables);
        m_converter.reset(soxr_create(from.value, to.value, 1, &error, nullptr, &quality, nullptr));
    }
    if (error != nullptr) {
        throw std::runtime_error(error);
    }
}

std::span<const float> Resampler::feed(std::span<const float> block) {
    if (!m_converter || block.empty()) {
        return block;
    }
    // Room for what earlier blocks have left in the filter.
    constexpr std::size_t heldBack = 8192;
    m_output.resize(static_cast<std::size_t>(static_cast<double>(block.size()) * m_ratio) + heldBack);
    std::size_t written = 0;
    if (const soxr_error_t error = soxr_process(m_converter.get(), block.data(), block.size(), nullptr,
                                                m_output.data(), m_output.size(), &written)) {
        throw std::runtime_error(error);
    }
    return std::span(m_output).first(written);
}

} // namespace railsback
