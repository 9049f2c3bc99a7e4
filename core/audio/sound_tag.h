#pragma once

#include <QString>

#include <optional>

namespace railsback {

/// What Railsback wrote a sound file for. It stands in the file's comment, which most converters keep.
enum class SoundTag { Preview, Demo };

[[nodiscard]] const char* commentFor(SoundTag tag);

/// Empty for any other file.
[[nodiscard]] std::optional<SoundTag> tagOf(const QString& path);

} // namespace railsback
