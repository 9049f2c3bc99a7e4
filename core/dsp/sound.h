#pragma once

#include "core/theory/units.h"

#include <algorithm>
#include <span>
#include <vector>

namespace railsback {

/// A stretch of one channel, in memory that someone else owns. Full scale is 1.
struct SoundView {
    std::span<const float> samples;
    Hertz rate;

    [[nodiscard]] Seconds duration() const { return {static_cast<double>(samples.size()) / rate.value}; }

    /// Shorter than asked where the sound ends sooner.
    [[nodiscard]] SoundView part(Seconds start, Seconds length = Seconds{1e9}) const {
        const auto count = [this](Seconds time, std::size_t most) {
            return static_cast<std::size_t>(
                std::clamp(std::round(time.value * rate.value), 0.0, static_cast<double>(most)));
        };
        const std::size_t first = count(start, samples.size());
        return {samples.subspan(first, count(length, samples.size() - first)), rate};
    }
};

/// Converters cut off a little below half their rate.
[[nodiscard]] constexpr Hertz usableBandOf(Hertz rate) {
    return rate * 0.45;
}

/// The next samples of a stream.
struct InputBlock {
    /// Empty while nothing has come.
    SoundView sound;
    /// Samples were lost just before, within or after these.
    bool broken = false;
};

struct Sound {
    std::vector<float> samples;
    Hertz rate{44100};

    [[nodiscard]] SoundView view() const { return {samples, rate}; }
    [[nodiscard]] Seconds duration() const { return view().duration(); }
};

} // namespace railsback
