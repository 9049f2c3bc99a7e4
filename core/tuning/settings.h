#pragma once

#include "core/tuning/coincidence.h"
#include "core/tuning/pitch_raise.h"

#include <cstdint>
#include <span>
#include <string_view>

namespace railsback {

struct Method {
    enum class Kind { Entropy, PaperEntropy, Octaves };

    /// As on the command line and in project files.
    std::string_view name = "entropy";
    Kind kind = Kind::Entropy;
    /// For Kind::Octaves.
    IntervalType interval;

    friend bool operator==(const Method&, const Method&) = default;

    [[nodiscard]] static std::span<const Method> all();
    [[nodiscard]] static std::optional<Method> named(std::string_view name);
};

struct TuningSettings {
    Method method;
    Hertz a4 = standardPitch;
    std::uint64_t seed = 1;
    /// Take B as it will be at the target pitch, not as it was measured.
    bool correctTension = false;
    /// This is a rough pass.
    bool overpull = false;
    OverpullRules overpullRules;

    friend bool operator==(const TuningSettings&, const TuningSettings&) = default;
};

} // namespace railsback
