#pragma once

#include "core/measure/measurement.h"
#include "core/theory/key.h"

#include <array>
#include <string_view>

namespace railsback {

using Measurements = PerKey<std::optional<Measurement>>;

enum class InstrumentKind { Grand, Upright, Fortepiano, Harpsichord };

/// The names used on the command line and in files, in the order of the enum's values.
inline constexpr std::array<std::string_view, 4> instrumentKindNames{"grand", "upright", "fortepiano",
                                                                     "harpsichord"};

[[nodiscard]] std::string_view codeOf(InstrumentKind kind);
[[nodiscard]] std::optional<InstrumentKind> instrumentKindNamed(std::string_view name);

/// A fortepiano or a harpsichord, whose thin wire is far less stiff than a modern piano's.
[[nodiscard]] bool isLightlyStrung(std::optional<InstrumentKind> kind);
/// The usual B of that kind of instrument, as a fraction of a modern piano's at the same pitch.
[[nodiscard]] double usualStiffnessOf(std::optional<InstrumentKind> kind);

/// What the technician has said of the instrument's strings.
struct Stringing {
    /// If empty, the kind is inferred from the measurements.
    std::optional<InstrumentKind> kind;
    /// If empty, the bass break is inferred from the measurements.
    std::optional<Key> lastWoundKey;
    bool noWoundStrings = false;

    friend bool operator==(const Stringing&, const Stringing&) = default;
};

struct KnownKind {
    /// Given by the technician.
    std::optional<InstrumentKind> given;
    /// Suggested by the measurements.
    std::optional<InstrumentKind> suggested;
    /// The partials were measured as harmonic, whatever kind was given. No kind is suggested then.
    bool harmonic = false;

    /// The kind for which the tuning is computed.
    [[nodiscard]] std::optional<InstrumentKind> inUse() const { return given ? given : suggested; }
    [[nodiscard]] bool isHarpsichord() const { return inUse() == InstrumentKind::Harpsichord; }
};

/// median() returns the higher of two values, so one wrongly low B cannot make a piano pass for a harpsichord.
inline constexpr std::size_t fewestKeysForAKind = 2;

/// The kind that the measured B point to. Empty while too few keys are measured. A small grand measures like an
/// upright, and a late fortepiano like a grand.
[[nodiscard]] std::optional<InstrumentKind> suggestKind(const Measurements& measurements);

} // namespace railsback
