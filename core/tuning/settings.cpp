#include "core/tuning/settings.h"

#include <algorithm>
#include <array>

namespace railsback {

std::span<const Method> Method::all() {
    static constexpr std::array methods{
        Method{},
        Method{"entropy-2012", Kind::PaperEntropy},
        Method{"2:1", Kind::Octaves, intervals::octave},
        Method{"4:2", Kind::Octaves, intervals::octave.at(2)},
        Method{"6:3", Kind::Octaves, intervals::octave.at(3)},
        Method{"8:4", Kind::Octaves, intervals::octave.at(4)},
        Method{"4:1", Kind::Octaves, intervals::doubleOctave},
        Method{"3:1", Kind::Octaves, intervals::twelfth},
    };
    return methods;
}

std::optional<Method> Method::named(std::string_view name) {
    const auto methods = all();
    const auto found = std::ranges::find(methods, name, &Method::name);
    return found != methods.end() ? std::optional(*found) : std::nullopt;
}

std::span<const std::pair<std::string_view, Style>> Style::all() {
    static constexpr std::array<std::pair<std::string_view, Style>, 4> styles{{
        {"clean", {{.octaves = 2, .twelfths = 0.3, .doubleOctaves = 0.15, .sixThreeBass = true}, 0.5}},
        {"balanced", {}},
        {"concert", {{.octaves = 0.5, .doubleOctaves = 2, .widening = Cents{1.2}}, 0.5}},
        {"pure-twelfths",
         {{.octaves = leastOctaveWeight, .twelfths = 3, .doubleOctaves = 0, .fifths = 0.05}, 0.1}},
    }};
    return styles;
}

FixedKeys TuningSettings::fixedKeys(Compass compass) const {
    FixedKeys fixed{{keys::A4, Cents{0}}};
    for (const auto& [key, offset] : locks) {
        if (compass.contains(key)) {
            fixed.emplace(key, offset - ends.offsetOf(key) - temperament.offsetOf(key));
        }
    }
    return fixed;
}

Cents TuningSettings::targetOf(Key key, Cents stretch) const {
    if (key == keys::A4) {
        return {};
    }
    return locks.contains(key) ? locks.at(key)
                               : stretch + ends.offsetOf(key) + temperament.offsetOf(key) +
                                     (edits.contains(key) ? edits.at(key) : Cents{});
}

void TuningSettings::nudge(Key key, Cents by) {
    if (key != keys::A4) {
        Cents& moved = locks.contains(key) ? locks[key] : edits[key];
        moved = std::clamp(moved + by, -largestEdit, largestEdit);
    }
}

bool TuningSettings::givesSameCurveAs(TuningSettings other) const {
    other.overpull = overpull;
    other.overpullRules = overpullRules;
    other.edits = edits;
    if (locks.empty()) {
        other.temperament = temperament;
        other.ends = ends;
    }
    return other == *this;
}

} // namespace railsback
