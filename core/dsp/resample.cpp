#include "core/dsp/resample.h"

#include <soxr.h>

#include <mutex>
#include <stdexcept>

namespace railsback {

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
    // soxr sets up shared tables as it goes.
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    if (const soxr_error_t error =
            soxr_oneshot(playedAt.value, rate.value, 1, sound.samples.data(), sound.samples.size(), nullptr,
                         result.samples.data(), result.samples.size(), &written, nullptr, &quality, nullptr)) {
        throw std::runtime_error(error);
    }
    result.samples.resize(written);
    return result;
}

} // namespace railsback
