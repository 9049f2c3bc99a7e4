#include "core/synthesis/reference_tone.h"

#include "core/synthesis/coupled_strings.h"

namespace railsback {

Sound referenceTone(Hertz target, const ScaleKey* strings, Seconds length) {
    // A laptop's speaker gives nothing of a low note but its upper partials.
    const int count = strings != nullptr ? std::clamp(static_cast<int>(Hertz{1200} / target), 1, 10) : 1;
    std::vector<Mode> modes;
    for (int number = 1; number <= count; ++number) {
        const Hertz frequency = number == 1 ? target : transposed(target, strings->aboveFirst(number));
        modes.push_back({{0, turn * frequency.value}, {0, -0.4 / count}});
    }
    Sound tone{.rate = Hertz{48000}};
    tone.samples.resize(static_cast<std::size_t>(length.value * tone.rate.value));
    addModes(tone.samples, tone.rate, modes);
    return tone;
}

} // namespace railsback
