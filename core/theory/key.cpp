#include "core/theory/key.h"

#include <algorithm>
#include <array>

namespace railsback {

namespace {
constexpr std::array<std::string_view, 12> letters{"C",  "C#", "D",  "D#", "E",  "F",
                                                   "F#", "G",  "G#", "A",  "A#", "B"};
}

bool Key::isBlack() const {
    return letters.at(pitchClass()).size() > 1;
}

std::string Key::name() const {
    return std::string(letters.at(pitchClass())) + std::to_string((midi - pitchClass()) / 12 - 1);
}

Hertz equalTempered(Key key, Hertz a4) {
    return transposed(a4, Cents{100.0 * (key - keys::A4)});
}

double midiPosition(Hertz pitch) {
    return keys::A4.midi + interval(standardPitch, pitch).value / 100;
}

Key nearestKey(Hertz pitch) {
    return {static_cast<int>(std::lround(midiPosition(pitch)))};
}

std::optional<Compass> Compass::withKeyCount(int count) {
    for (const Compass usual : {Compass{keys::A0, keys::C8 - 3}, Compass{}, Compass{keys::A0 - 4, keys::C8},
                                Compass{keys::C0, keys::C8}}) {
        if (usual.size() == count) {
            return usual;
        }
    }
    return std::nullopt;
}

std::vector<Key> Compass::keys() const {
    std::vector<Key> all;
    all.reserve(size());
    for (Key key = lowest; key <= highest; key = key + 1) {
        all.push_back(key);
    }
    return all;
}

void extendRanges(std::vector<Compass>& ranges, Key key) {
    if (!ranges.empty() && ranges.back().highest == key - 1) {
        ranges.back().highest = key;
    } else {
        ranges.push_back({key, key});
    }
}

bool Compass::isValid() const {
    return *this == madeValid();
}

Compass Compass::madeValid() const {
    return {std::clamp(lowest, keys::C0, keys::A4 - 12), std::clamp(highest, keys::A4, keys::B8)};
}

} // namespace railsback
