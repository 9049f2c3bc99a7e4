#include "tests/support/rooms.h"

#include "core/base/statistics.h"
#include "core/dsp/random.h"
#include "tests/support/sounds.h"

namespace railsback::test {

Sound hum(Hertz mains, Seconds length) {
    Sound sound;
    for (int number = 1; number <= 12; ++number) {
        mixInto(sound, sine(mains * number, length, 0.01F * std::pow(static_cast<float>(number), -0.8F)));
    }
    return sound;
}

Sound speech(Hertz pitch, Seconds length, std::uint64_t seed) {
    Random random(seed);
    Sound sound = noise(length, Decibels{-80}, seed);
    for (Seconds start{0.1}; start + Seconds{0.8} < length;) {
        const Seconds held{random.uniform(0.12, 0.6)};
        const Hertz from = transposed(pitch, Cents{200 * random.normal()});
        const Cents glide{random.uniform(60, 400) * (random.below(2) == 0 ? 1 : -1)};
        const std::array formants{random.uniform(300, 800), random.uniform(900, 2200), 2800.0};
        Sound vowel{std::vector<float>(static_cast<std::size_t>(held.value * sound.rate.value))};
        for (int number = 1; from * number < Hertz{3500}; ++number) {
            double gain = 0;
            for (const double formant : formants) {
                gain += 0.3 / number / std::hypot(1, (from.value * number - formant) / 120);
            }
            double phase = 0;
            for (std::size_t i = 0; i < vowel.samples.size(); ++i) {
                const double done = static_cast<double>(i) / static_cast<double>(vowel.samples.size());
                phase += turn * number * (from / sound.rate) * (1 + glide.value / centsPerNeper * done);
                vowel.samples[i] +=
                    static_cast<float>(gain * std::sin(phase) * ramp(done, 0, 0.05) * ramp(done, 1, 0.8));
            }
        }
        mixInto(sound, noise(Seconds{0.06}, Decibels{-35}, random.below(1000)), start);
        mixInto(sound, vowel, start + Seconds{0.06});
        start += held + Seconds{random.uniform(0.08, 0.3)};
    }
    return sound;
}

Sound knock(std::uint64_t seed) {
    Random random(seed);
    Sound sound = noise(Seconds{0.8}, Decibels{-80}, seed);
    std::vector<Mode> modes(1 + random.below(6));
    for (Mode& mode : modes) {
        mode = {{-1 / random.uniform(0.008, 0.05), turn * 80 * std::pow(40, random.uniform())},
                random.uniform(0.03, 0.15)};
    }
    addModes(std::span(sound.samples).subspan(1000), sound.rate, modes);
    return sound;
}

Sound amplified(Sound sound, float gain) {
    std::ranges::transform(sound.samples, sound.samples.begin(),
                           [gain](float sample) { return std::clamp(gain * sample, -1.0F, 1.0F); });
    return sound;
}

Sound withoutBass(Sound sound, Hertz corner) {
    // Three state-variable stages of a Butterworth filter.
    const double step = 2 * std::sin(turn / 2 * (corner / sound.rate));
    for (const double damping : {0.518, 1.414, 1.932}) {
        double band = 0;
        double low = 0;
        for (float& sample : sound.samples) {
            low += step * band;
            sample = static_cast<float>(sample - low - damping * band);
            band += step * sample;
        }
    }
    return sound;
}

Sound lowPassed(Sound sound, Hertz corner) {
    const double share = 1 - std::exp(-turn * (corner / sound.rate));
    double low = 0;
    for (float& sample : sound.samples) {
        low += share * (sample - low);
        sample = static_cast<float>(low);
    }
    return sound;
}

Sound highPassed(Sound sound, Hertz corner) {
    mixInto(sound, lowPassed(sound, corner), Seconds{0}, -1);
    return sound;
}

Sound reverberated(const Sound& sound) {
    Random random(1);
    Sound wet = sound;
    for (int echo = 0; echo < 120; ++echo) {
        const double delay = random.uniform(0.005, 0.6);
        mixInto(wet, sound, Seconds{delay},
                static_cast<float>(0.18 * random.normal() * std::exp(-6.9 * delay)));
    }
    return wet;
}

Sound underAFan(const Sound& sound, Cents pitch, double depth) {
    Sound moved{{}, sound.rate};
    for (double place = 0; place + 1 < static_cast<double>(sound.samples.size());) {
        const double wobble = std::sin(turn * 5 * place / sound.rate.value);
        const auto index = static_cast<std::size_t>(place);
        moved.samples.push_back(
            static_cast<float>((1 + depth * wobble) * std::lerp(sound.samples[index], sound.samples[index + 1],
                                                                place - std::floor(place))));
        place += frequencyRatio(pitch * wobble);
    }
    return moved;
}

Sound roundedToEightBits(Sound sound) {
    for (float& sample : sound.samples) {
        sample = std::rint(sample * 128) / 128;
    }
    return sound;
}

} // namespace railsback::test
