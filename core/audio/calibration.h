#pragma once

#include "core/audio/stream.h"

namespace railsback {

/// How much faster than it claims a sound card's clock runs. It is kept in the user's settings for each
/// device and rate, input and output apart, and is zero until it has been measured.
[[nodiscard]] Cents clockErrorOf(Stream::Direction direction, const DeviceChoice& device);
void setClockError(Stream::Direction direction, const DeviceChoice& device, Cents error);

inline constexpr Cents largestClockError{30};

} // namespace railsback
