#pragma once

#include <QString>

namespace railsback {

/// ALSA's names hold a card number, as in "USB Audio (hw:2,0)", which depends on what was plugged in first.
/// This compares them without it.
[[nodiscard]] bool nameTheSameDevice(const QString& one, const QString& other);

/// A sound server, or one of ALSA's converters. It claims dozens of channels, and spreads the real device's
/// over as many as it is asked for.
[[nodiscard]] bool takesAnyChannelCount(const QString& name, int claimedChannels);

} // namespace railsback
