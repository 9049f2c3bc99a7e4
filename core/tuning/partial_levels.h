#pragma once

#include "core/scale/scale.h"

#include <array>
#include <string_view>

namespace railsback {

/// How loud the entropy method takes each partial to be.
enum class PartialLevels {
    /// A standard spectrum with each key's own irregularities on top. Touch and microphone hardly matter.
    Standard,
    /// As they were recorded. A hard blow or a bright microphone stretches the bass further.
    Recorded
};

/// As on the command line and in project files, in the order of the values.
inline constexpr std::array<std::string_view, 2> partialLevelsNames{"standard", "recorded"};

/// The same strings, with their partials at those levels.
[[nodiscard]] Scale withLevels(Scale scale, PartialLevels levels);

} // namespace railsback
