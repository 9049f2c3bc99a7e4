#pragma once

#include "core/dsp/sound.h"

#include <memory>

struct soxr;

namespace railsback {

/// The sound at another rate, and higher by `shift` as if its tape ran faster.
[[nodiscard]] Sound resampled(SoundView sound, Hertz rate, Cents shift = {});

/// Brings a stream to another rate, block by block.
class Resampler {
public:
    Resampler(Hertz from, Hertz to);

    /// Valid until the next call. It lags behind the input by some milliseconds.
    [[nodiscard]] std::span<const float> feed(std::span<const float> block);

private:
    struct Release {
        void operator()(soxr* converter) const;
    };

    double m_ratio;
    std::unique_ptr<soxr, Release> m_converter;
    std::vector<float> m_output;
};

} // namespace railsback
