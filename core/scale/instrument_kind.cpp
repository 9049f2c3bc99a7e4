#include "core/scale/instrument_kind.h"

#include "core/base/statistics.h"
#include "core/theory/typical_piano.h"

namespace railsback {

namespace {

/// B is π² E d² / (64 ρ L⁴ f²). At C5 that gives these shares of a modern piano's for a Viennese fortepiano's
/// 29 cm of 0.38 mm iron, and for a harpsichord's 35 cm of 0.23 mm.
constexpr double fortepianoStiffness = 1.0 / 3;
constexpr double harpsichordStiffness = 1.0 / 15;
/// Modern pianos lie within about a third of the typical B on these keys, whatever their size.
constexpr Compass alikeOnAllPianos{Key{55}, keys::C7};
constexpr double leastModernStiffness = 0.5;
/// These keys tell a grand from an upright: shorter strings have a higher B.
constexpr Compass lowBass{keys::A0, Key{36}};

/// Each measured key's B, as a share of the typical one.
std::vector<double> stiffnessesIn(const Measurements& measurements, Compass range) {
    std::vector<double> shares;
    for (const Key key : measurements.compass().keys()) {
        if (range.contains(key) && measurements[key] && measurements[key]->inharmonicity) {
            shares.push_back(*measurements[key]->inharmonicity / typical::inharmonicity(key.midi));
        }
    }
    return shares;
}

} // namespace

std::string_view codeOf(InstrumentKind kind) {
    return instrumentKindNames.at(static_cast<std::size_t>(kind));
}

std::optional<InstrumentKind> instrumentKindNamed(std::string_view name) {
    const auto index = std::ranges::find(instrumentKindNames, name) - instrumentKindNames.begin();
    return index < std::ssize(instrumentKindNames) ? std::optional(static_cast<InstrumentKind>(index))
                                                   : std::nullopt;
}

bool isLightlyStrung(std::optional<InstrumentKind> kind) {
    return kind == InstrumentKind::Fortepiano || kind == InstrumentKind::Harpsichord;
}

double usualStiffnessOf(std::optional<InstrumentKind> kind) {
    if (!isLightlyStrung(kind)) {
        return 1;
    }
    return kind == InstrumentKind::Harpsichord ? harpsichordStiffness : fortepianoStiffness;
}

std::optional<InstrumentKind> suggestKind(const Measurements& measurements) {
    const std::vector<double> plain = stiffnessesIn(measurements, alikeOnAllPianos);
    if (plain.size() < fewestKeysForAKind) {
        return std::nullopt;
    }
    if (const double stiffness = median(plain); stiffness < leastModernStiffness) {
        return stiffness < std::sqrt(fortepianoStiffness * harpsichordStiffness) ? InstrumentKind::Harpsichord
                                                                                 : InstrumentKind::Fortepiano;
    }
    const std::vector<double> bass = stiffnessesIn(measurements, lowBass);
    if (bass.empty()) {
        return std::nullopt;
    }
    // The typical bass lies between a grand's and an upright's.
    return median(bass) < 1 ? InstrumentKind::Grand : InstrumentKind::Upright;
}

} // namespace railsback
