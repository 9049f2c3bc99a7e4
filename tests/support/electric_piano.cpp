#include "tests/support/electric_piano.h"

#include "core/base/parallel.h"
#include "core/dsp/random.h"
#include "tests/support/sounds.h"

#include <complex>

namespace railsback::test {

namespace {

Sound electricNote(Vibrator vibrator, Key key) {
    Random random(key.midi);
    const Hertz pitch = transposed(equalTempered(key), Cents{3 * random.normal()});
    Sound sound = noise(Seconds{2.3}, Decibels{-75});
    const auto ring = [&](double multiple, Decibels level, Seconds decay) {
        const Hertz frequency = pitch * multiple;
        if (frequency > Hertz{12000}) {
            return;
        }
        const std::complex<double> step =
            std::exp(std::complex(-1 / decay.value, turn * frequency.value) / sound.rate.value);
        std::complex<double> wave = std::polar(0.15 * amplitudeOf(level), random.uniform(0, turn));
        for (float& sample : std::span(sound.samples).subspan(sound.samples.size() / 10)) {
            sample += static_cast<float>(wave.imag());
            wave *= step;
        }
    };
    const Seconds decay{3 * std::exp2((40 - key.midi) / 24.0)};
    const Decibels fall{vibrator == Vibrator::Reed ? -3 : -4 - std::max(0, key.midi - 50) * 0.7};
    for (int number = 1; number <= 10; ++number) {
        ring(number, fall * (number - 1), decay / (0.7 + 0.3 * number));
    }
    if (vibrator == Vibrator::Tine) {
        ring(random.uniform(6.2, 7.3), Decibels{-10}, Seconds{0.25});
        ring(random.uniform(17, 21), Decibels{-20}, Seconds{0.25});
    }
    return sound;
}

} // namespace

void writeElectricPiano(const QString& folder, Vibrator vibrator, const std::vector<Key>& played) {
    forEachInParallel(played.size(), [&](std::size_t i) {
        save(QString("%1/%2.wav").arg(folder).arg(played[i].midi, 3, 10, QChar('0')),
             electricNote(vibrator, played[i]));
    });
}

} // namespace railsback::test
