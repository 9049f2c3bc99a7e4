#include "core/synthesis/vibrato.h"

namespace railsback {

namespace {

constexpr Hertz centre{500};
constexpr Hertz vibratoRate{6};
constexpr int harmonics = 15;
const Hertz depth = centre * (1 - frequencyRatio(Cents{100}));

} // namespace

Hertz vibratoPitchAt(Seconds time) {
    return centre + depth * std::sin(turn * vibratoRate.value * time.value);
}

Sound vibrato(Seconds length) {
    Sound sound;
    sound.samples.resize(static_cast<std::size_t>(length.value * sound.rate.value));
    for (std::size_t i = 0; i < sound.samples.size(); ++i) {
        const double time = static_cast<double>(i) / sound.rate.value;
        const double phase =
            turn * centre.value * time + depth / vibratoRate * (1 - std::cos(turn * vibratoRate.value * time));
        for (int number = 1; number <= harmonics; ++number) {
            sound.samples[i] += static_cast<float>(0.15 * std::sin(number * phase) / number);
        }
    }
    return sound;
}

} // namespace railsback
